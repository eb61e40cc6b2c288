import { Injectable } from '@nestjs/common';
import { Database, SECOND_MS } from '#platform';
import { SITE_REPORT_MS } from './worker-site.entity.js';
import type { Locations } from './worker-site.entity.js';

const MISSED_REPORTS = 3;

@Injectable()
export class WorkerSitesStore {
  constructor(private readonly db: Database) {}

  async report(worker: string, locations: Locations): Promise<void> {
    await this.db.query(
      `INSERT INTO worker_sites (worker, locations, seen_at) VALUES ($1, $2, now())
       ON CONFLICT (worker) DO UPDATE SET locations = $2, seen_at = now()`,
      [worker, locations],
    );
  }

  /** Newest first. */
  all(): Promise<{ locations: Locations; isAlive: boolean }[]> {
    return this.db.query(
      `SELECT locations, seen_at > now() - $1 * interval '1 second' AS "isAlive"
       FROM worker_sites ORDER BY seen_at DESC`,
      [(MISSED_REPORTS * SITE_REPORT_MS) / SECOND_MS],
    );
  }
}
