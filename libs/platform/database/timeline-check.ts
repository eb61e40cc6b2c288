import { Injectable } from '@nestjs/common';
import { log } from '../ops/log.js';
import { Database } from './database.js';

/** A recovery or a promotion starts a timeline. A dump is loaded into another database or cluster. */
const LINEAGE = `SELECT concat_ws(' ', system_identifier, oid,
    left(pg_walfile_name(pg_current_wal_lsn()), 8)) AS now, lineage AS known
  FROM installation, pg_control_system(), pg_database WHERE datname = current_database()`;

/**
 * Notices that the database has been restored or has failed over. Its rows may then be older than
 * the world, and whatever would do harm by trusting them registers here.
 */
@Injectable()
export class TimelineCheck {
  private readonly doubts: (() => Promise<unknown>)[] = [];

  constructor(private readonly db: Database) {}

  /** `doubt` runs once for each break, in a transaction. It must do no harm if nothing was lost. */
  onBreak(doubt: () => Promise<unknown>): void {
    this.doubts.push(doubt);
  }

  async check(): Promise<void> {
    const [seen] = await this.db.query<{ now: string; known: string | null }>(LINEAGE);
    if (!seen || seen.now === seen.known) return;
    await this.db.transaction(async () => {
      const noted = await this.db.query(
        'UPDATE installation SET lineage = $1 WHERE lineage IS NOT DISTINCT FROM $2 RETURNING 1',
        [seen.now, seen.known],
      );
      if (noted.length === 0 || seen.known === null) return;
      for (const doubt of this.doubts) await doubt();
      log.warn('the control database has been restored, or has failed over');
    });
  }
}
