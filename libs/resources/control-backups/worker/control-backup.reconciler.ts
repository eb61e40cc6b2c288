import { Inject, Injectable } from '@nestjs/common';
import type { OnApplicationBootstrap, OnModuleInit } from '@nestjs/common';
import {
  Database,
  Installation,
  Keyring,
  log,
  SETTINGS,
  withDump,
  WORKER_SETTINGS,
} from '#platform';
import type { Settings, WorkerSettings } from '#platform';
import { done, Ledger, Reconciler, Schedules, workKind } from '#reconcile';
import type { Outcome, Run } from '#reconcile';
import { BackupArchive } from '../backup-archive.js';
import { assertBackupSchedule, overdueMsOf } from '../backup-schedule.js';
import { BackupStatusStore } from './backup-status.store.js';
import { gatherSecrets } from './gather-secrets.js';

const CONTROL_BACKUP = workKind('control_backup', 'maintenance', {
  mayGiveUp: false,
  isTransfer: true,
});

/** Backs up the control database whenever its schedule has passed since the last backup. */
@Injectable()
export class ControlBackupReconciler
  extends Reconciler
  implements OnModuleInit, OnApplicationBootstrap
{
  readonly kind = CONTROL_BACKUP;
  private archive?: BackupArchive;

  constructor(
    @Inject(SETTINGS) private readonly settings: Settings,
    @Inject(WORKER_SETTINGS) private readonly worker: WorkerSettings,
    private readonly db: Database,
    private readonly installation: Installation,
    private readonly keyring: Keyring,
    private readonly statuses: BackupStatusStore,
    private readonly schedules: Schedules,
    private readonly ledger: Ledger,
  ) {
    super();
  }

  /** The archive must be open before the application's bootstrap, when runs can begin. */
  async onModuleInit(): Promise<void> {
    assertBackupSchedule(this.worker);
    this.archive = await BackupArchive.open(this.worker);
    if (this.archive) await this.statuses.createIfMissing();
  }

  /** A worker without a store leaves the schedule alone, since other workers may have one. */
  async onApplicationBootstrap(): Promise<void> {
    if (!this.archive) return;
    const { id } = this.installation;
    await this.schedules.set(CONTROL_BACKUP, { id }, this.worker.CLOUDYARD_BACKUP_SCHEDULE);
    await this.ledger.request(CONTROL_BACKUP, { id });
  }

  async reconcile(run: Run): Promise<Outcome> {
    const { archive } = this;
    const { CLOUDYARD_BACKUP_PUBLIC_KEY: publicKey, CLOUDYARD_BACKUP_SCHEDULE: schedule } =
      this.worker;
    if (!archive || !publicKey) return done();
    const status = await this.statuses.read();
    const now = await this.db.now();
    try {
      if (overdueMsOf(status, schedule, now) >= 0) await this.backUp(run, archive, publicKey);
    } finally {
      // A full store fails the backup, and only this can make room in it.
      await archive.removeExpired(this.installation.id, now);
    }
    await run.write(() => this.statuses.update({ isFailing: false }));
    return done();
  }

  override explain(): Promise<void> {
    return this.statuses.update({ isFailing: true });
  }

  private async backUp(run: Run, archive: BackupArchive, publicKey: string): Promise<void> {
    const { name, sizeBytes, takenAt } = await withDump(
      this.settings.DATABASE_URL,
      async (dump) => {
        const secrets = await gatherSecrets(this.keyring);
        const written = await archive.write(this.installation.id, dump, secrets, publicKey);
        return { ...written, takenAt: dump.takenAt };
      },
    );
    await run.write(() => this.statuses.update({ lastTakenAt: takenAt, lastSizeBytes: sizeBytes }));
    log.info({ backup: name, size_bytes: sizeBytes }, 'the control database is backed up');
  }
}
