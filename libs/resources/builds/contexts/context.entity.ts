import { Column, Entity, Index, PrimaryColumn } from 'typeorm';
import type { StoredBlob } from '#platform';
import { workKind } from '#reconcile';

/** Removes the contexts that have expired. The resource is the installation. */
export const CONTEXT_RETENTION = workKind('context-retention', 'maintenance', { mayGiveUp: false });
/** This is longer than a build may take, so no build loses its context. */
export const CONTEXT_KEPT_DAYS = 7;

/** A gzipped tar file that a tenant has uploaded, and that has been checked. */
@Entity('build_contexts')
export class BuildContext {
  @PrimaryColumn('uuid') tenantId!: string;
  /** The SHA-256 of its bytes, in hex. */
  @PrimaryColumn('text') digest!: string;
  @Column('jsonb') blob!: StoredBlob;
  /** When it was last uploaded or named, to within a minute. */
  @Index() @Column('timestamptz') usedAt!: Date;
}
