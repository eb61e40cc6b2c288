import { hash } from 'node:crypto';
import { Inject, Injectable } from '@nestjs/common';
import { Database, WORKER_SETTINGS } from '#platform';
import type { WorkerSettings } from '#platform';
import { BackupStatus } from '../backup-status.entity.js';

/** The status of the destination that this worker's settings name. */
@Injectable()
export class BackupStatusStore {
  private readonly destination: string;

  constructor(
    private readonly db: Database,
    @Inject(WORKER_SETTINGS) settings: WorkerSettings,
  ) {
    const parts = [
      settings.CLOUDYARD_BACKUP_S3_ENDPOINT,
      settings.CLOUDYARD_BACKUP_STORE,
      settings.CLOUDYARD_BACKUP_PUBLIC_KEY,
    ];
    this.destination = hash('sha256', JSON.stringify(parts));
  }

  async createIfMissing(): Promise<void> {
    await this.db.query(
      'INSERT INTO control_backup_statuses (destination) VALUES ($1) ON CONFLICT DO NOTHING',
      [this.destination],
    );
  }

  read(): Promise<BackupStatus> {
    return this.db.unscoped(BackupStatus).findOneByOrFail({ destination: this.destination });
  }

  async update(changes: Partial<BackupStatus>): Promise<void> {
    await this.db.unscoped(BackupStatus).update({ destination: this.destination }, changes);
  }
}
