import { Injectable } from '@nestjs/common';
import { CONTROL_DATABASE_RESTORED, Database, Handles } from '#platform';

/** Corrects the rows that cannot be trusted after the control database has gone back in time. */
@Injectable()
export class RestoreHooksStore {
  constructor(private readonly db: Database) {}

  /**
   * A spare share may since have been given to a tenant, and hold data. Without its row, that share
   * is reported as an orphan.
   */
  @Handles(CONTROL_DATABASE_RESTORED)
  async deleteSpareShares(): Promise<void> {
    await this.db.query('DELETE FROM shares WHERE set_id IS NULL');
  }

  /** A hosted database may since have been given another password. Only a change makes it log in. */
  @Handles(CONTROL_DATABASE_RESTORED)
  async reapplyHostedLogins(): Promise<void> {
    await this.db.query(
      `UPDATE datastores SET generation = generation + 1
       WHERE set_id IN (SELECT id FROM replica_sets WHERE tier = 'hosted')`,
    );
  }

  /** An import may since have ended. Undoing it, or loading it again, would destroy what was written after. */
  @Handles(CONTROL_DATABASE_RESTORED)
  async endTransfers(): Promise<void> {
    await this.db.query(
      `UPDATE database_transfers SET status = 'FAILED', status_reason = $1, step = NULL, sealed_url = NULL,
         finished_at = now()
       WHERE finished_at IS NULL`,
      [
        'The control database has gone back in time, so how far this came is unknown. Check the database.',
      ],
    );
  }

  /** Another server may since have become the primary, and some archived WAL may have no row. */
  @Handles(CONTROL_DATABASE_RESTORED)
  async markPrimariesUnknown(): Promise<void> {
    await this.db.query(
      `UPDATE replica_sets SET is_primary_unknown = true, archive_generation = archive_generation + 1
       WHERE tier = 'dedicated'`,
    );
  }
}
