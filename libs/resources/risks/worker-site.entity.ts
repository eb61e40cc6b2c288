import { Column, Entity, Index, PrimaryColumn } from 'typeorm';
import { Retained, SECOND_MS } from '#platform';

export const SITE_REPORT_MS = 30 * SECOND_MS;

/** The ids of the hosts that the installation's own parts are on. Null for a part that is on none. */
export interface Locations {
  worker: string | null;
  controlDatabase: string | null;
  blobStore: string | null;
  /** Absent if the control database is not backed up. */
  backupStore?: string | null;
  /** By the address that tenants are given. */
  sharedServers: Record<string, string | null>;
}

/** What one worker has last seen of where it and its backends are. */
@Entity('worker_sites')
@Retained(7, 'seen_at')
export class WorkerSite {
  @PrimaryColumn('text') worker!: string;
  @Column('jsonb') locations!: Locations;
  @Index() @Column('timestamptz') seenAt!: Date;
}
