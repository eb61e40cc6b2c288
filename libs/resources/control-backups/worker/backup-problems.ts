import { Inject, Injectable } from '@nestjs/common';
import { databaseNow, Handles, HOUR_MS, Installation, WORKER_SETTINGS } from '#platform';
import type { WorkerSettings } from '#platform';
import { PROBLEMS } from '#resources/model';
import type { Problem } from '#resources/model';
import { overdueMsOf } from '../backup-schedule.js';
import { BackupStatusStore } from './backup-status.store.js';

const MISSED_AFTER_MS = HOUR_MS;

@Injectable()
export class BackupProblems {
  constructor(
    @Inject(WORKER_SETTINGS) private readonly settings: WorkerSettings,
    private readonly installation: Installation,
    private readonly statuses: BackupStatusStore,
  ) {}

  @Handles(PROBLEMS)
  async find(): Promise<Problem[]> {
    const { CLOUDYARD_BACKUP_STORE: store, CLOUDYARD_BACKUP_SCHEDULE: schedule } = this.settings;
    if (!store) return [];
    const status = await this.statuses.read();
    const isMissed = overdueMsOf(status, schedule, databaseNow()) > MISSED_AFTER_MS;
    if (!status.isFailing && !isMissed) return [];
    const { id } = this.installation;
    const subject = { id, tenantId: null, type: 'database', name: 'control database' };
    const reason = status.isFailing
      ? 'Its last backup failed. The ledger entry of the kind control_backup says why.'
      : 'Its backup is over an hour late.';
    return [{ rule: 'backup_failed', subject, reason }];
  }
}
