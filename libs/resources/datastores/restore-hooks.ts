import { Injectable } from '@nestjs/common';
import { Database, TimelineCheck } from '#platform';

/** What the rows of databases can no longer vouch for, once the control database has gone back. */
@Injectable()
export class RestoreHooks {
  constructor(db: Database, lineage: TimelineCheck) {
    // A spare may since have been handed out, and hold a tenant's data. Forgotten, it is a stray.
    lineage.onBreak(() => db.query('DELETE FROM shares WHERE set_id IS NULL'));
    // Another server may since have become the primary, and WAL been archived that has no row.
    lineage.onBreak(() =>
      db.query(
        "UPDATE replica_sets SET is_in_doubt = true, archive_generation = archive_generation + 1 WHERE tier = 'dedicated'",
      ),
    );
  }
}
