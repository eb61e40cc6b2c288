import { Injectable } from '@nestjs/common';
import { Hooks } from '../modules/hooks.js';
import type { Hook } from '../modules/hooks.js';
import { log } from '../ops/log.js';
import { Database } from './database.js';

/**
 * A recovery or a promotion changes the WAL timeline. Loading a dump changes the database's oid or
 * the cluster's identifier.
 */
const TIMELINES = `
  SELECT timeline AS recorded,
    concat_ws(' ', system_identifier, oid, left(pg_walfile_name(pg_current_wal_lsn()), 8)) AS current
  FROM installation, pg_control_system(), pg_database WHERE datname = current_database()`;

/**
 * The control database has been restored or has failed over, so its rows may be older than the
 * infrastructure. A handler marks what can no longer be trusted. Handlers run once, in a
 * transaction, and must do no harm if nothing was lost.
 */
export const CONTROL_DATABASE_RESTORED: Hook<[]> = { name: 'control database restored' };

/** Notices that the control database is on another timeline than the one on record. */
@Injectable()
export class TimelineCheck {
  constructor(
    private readonly db: Database,
    private readonly hooks: Hooks,
  ) {}

  async check(): Promise<void> {
    const [timeline] = await this.db.query<{ current: string; recorded: string | null }>(TIMELINES);
    if (!timeline || timeline.current === timeline.recorded) return;
    await this.db.transaction(async () => {
      const updated = await this.db.query(
        'UPDATE installation SET timeline = $1 WHERE timeline IS NOT DISTINCT FROM $2 RETURNING 1',
        [timeline.current, timeline.recorded],
      );
      if (updated.length === 0 || timeline.recorded === null) return;
      await this.hooks.call(CONTROL_DATABASE_RESTORED);
      log.warn('the control database has been restored, or has failed over');
    });
  }
}
