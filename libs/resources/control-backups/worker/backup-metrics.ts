import { Inject, Injectable } from '@nestjs/common';
import { Database, exportGauge, SECOND_MS, WORKER_SETTINGS } from '#platform';
import type { WorkerSettings } from '#platform';
import { overdueMsOf } from '../backup-schedule.js';
import type { BackupStatus } from '../backup-status.entity.js';
import { BackupStatusStore } from './backup-status.store.js';

/** These gauges have no value on a worker whose settings name no backup store. */
@Injectable()
export class BackupMetrics {
  constructor(
    private readonly db: Database,
    private readonly statuses: BackupStatusStore,
    @Inject(WORKER_SETTINGS) private readonly settings: WorkerSettings,
  ) {
    this.export('age_seconds', 'Age of the newest backup.', ({ lastTakenAt }, now) =>
      lastTakenAt ? (now.getTime() - lastTakenAt.getTime()) / SECOND_MS : null,
    );
    this.export('overdue_seconds', 'For how long the next backup has been due.', (status, now) =>
      Math.max(0, overdueMsOf(status, settings.CLOUDYARD_BACKUP_SCHEDULE, now) / SECOND_MS),
    );
    this.export('size_bytes', 'Size of the newest backup.', ({ lastSizeBytes }) => lastSizeBytes);
    this.export('failing', '1 if the last attempt failed.', ({ isFailing }) => Number(isFailing));
  }

  private export(
    name: string,
    help: string,
    valueOf: (status: BackupStatus, now: Date) => number | null,
  ): void {
    exportGauge({ name: `cloudyard_control_backup_${name}`, help }, async () => {
      if (!this.settings.CLOUDYARD_BACKUP_STORE) return [];
      const value = valueOf(await this.statuses.read(), await this.db.now());
      return value === null ? [] : [{ value }];
    });
  }
}
