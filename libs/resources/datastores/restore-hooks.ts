import { Injectable } from '@nestjs/common';
import { CONTROL_DATABASE_RESTORED, Database, Handles } from '#platform';

@Injectable()
export class RestoreHooks {
  constructor(private readonly db: Database) {}

  /** A spare may since have been handed out, and hold a tenant's data. It then becomes an orphan. */
  @Handles(CONTROL_DATABASE_RESTORED)
  async forgetSpares(): Promise<void> {
    await this.db.query('DELETE FROM shares WHERE set_id IS NULL');
  }

  /** Another server may since have become the primary, and WAL been archived that has no row. */
  @Handles(CONTROL_DATABASE_RESTORED)
  async distrustPrimaries(): Promise<void> {
    await this.db.query(
      `UPDATE replica_sets SET is_primary_unknown = true, archive_generation = archive_generation + 1
       WHERE tier = 'dedicated'`,
    );
  }
}
