import { Injectable } from '@nestjs/common';
import { Gauge } from 'prom-client';
import { exportGauge, log } from '#platform';
import { BackupsStore } from '../backups.store.js';

/** Lets operators alert on backups that have stopped, whatever the cause. */
@Injectable()
export class BackupMetrics {
  constructor(backups: BackupsStore) {
    const gauge = new Gauge({
      name: 'cloudyard_oldest_backup_seconds',
      help: 'The greatest age of a last good snapshot, among what runs and has a backup schedule.',
      collect: async (): Promise<void> => {
        const seconds = await backups.oldestBackupSeconds().catch((err: unknown) => {
          log.warn({ err }, 'the age of backups is unknown in this scrape');
          return NaN;
        });
        gauge.set(seconds);
      },
    });
    const help = 'Databases and caches whose scheduled snapshots or WAL are not being stored.';
    exportGauge({ name: 'cloudyard_failing_backups', help }, () => backups.countFailingBackups());
  }
}
