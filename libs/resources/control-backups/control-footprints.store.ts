import { Injectable } from '@nestjs/common';
import { Database, Handles, Installation } from '#platform';
import { FOOTPRINTS } from '#resources/model';
import type { Footprint } from '#resources/model';

@Injectable()
export class ControlFootprintsStore {
  constructor(
    private readonly db: Database,
    private readonly installation: Installation,
  ) {}

  /** Every tenant depends on it. No server has the recovery key, so none can verify its backups. */
  @Handles(FOOTPRINTS)
  async footprint(): Promise<Footprint> {
    const { id } = this.installation;
    const [newest] = await this.db.query<{ takenAt: Date | null }>(
      'SELECT max(last_taken_at) AS "takenAt" FROM control_backup_statuses',
    );
    const subject = {
      id,
      tenantId: null,
      type: 'control database',
      name: 'queues, secrets and settings',
    };
    const backups = { sourceId: id, takenAt: newest?.takenAt ?? null, verifiedTakenAt: null };
    return {
      data: [{ subject, place: 'control database', sourceId: id }],
      backups: [{ ...backups, hasFailed: false, isInBackupStore: true }],
    };
  }
}
