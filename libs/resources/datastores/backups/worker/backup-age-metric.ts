import { Injectable } from '@nestjs/common';
import { Gauge } from 'prom-client';
import { Database, exportGauge, log } from '#platform';

/** Lets ops alert on backups that have stopped, whatever the cause. */
@Injectable()
export class BackupAgeMetric {
  constructor(private readonly db: Database) {
    const gauge = new Gauge({
      name: 'cloudyard_oldest_backup_seconds',
      help: 'The greatest age of a last good snapshot, among what runs and has a backup schedule.',
      collect: async (): Promise<void> => {
        const seconds = await this.read().catch((err: unknown) => {
          log.warn({ err }, 'the age of backups is unknown in this scrape');
          return NaN;
        });
        gauge.set(seconds);
      },
    });
    const help = 'Databases and caches whose scheduled snapshots or WAL are not being stored.';
    exportGauge({ name: 'cloudyard_failing_backups', help }, () =>
      db.query<{ value: number }>(
        'SELECT count(*) AS value FROM replica_sets WHERE backup_error IS NOT NULL AND NOT is_stopped',
      ),
    );
  }

  private async read(): Promise<number> {
    const [oldest] = await this.db.query<{ seconds: number | null }>(
      `SELECT extract(epoch FROM now() - min(coalesce(last_backup_at, created_at)))::float8 AS seconds
       FROM replica_sets WHERE backup_schedule IS NOT NULL AND NOT is_stopped`,
    );
    return oldest?.seconds ?? 0;
  }
}
