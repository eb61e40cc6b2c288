import { Inject, Injectable } from '@nestjs/common';
import type { OnApplicationBootstrap } from '@nestjs/common';
import { Installation, SECOND_MS, WORKER_SETTINGS } from '#platform';
import type { WorkerSettings } from '#platform';
import { done, Reconciler, Schedules } from '#reconcile';
import type { Outcome, Run } from '#reconcile';
import { SnapshotCatalog } from '../snapshot-catalog.js';
import { VERIFY_SCHEDULE } from '../snapshot.entity.js';
import { VerificationsStore } from '../verifications.store.js';

const RECHECK_MS = 2 * SECOND_MS;

/** Asks for one verification at a time, so that the slots for snapshots and restores stay free. */
@Injectable()
export class VerifyScheduleReconciler extends Reconciler implements OnApplicationBootstrap {
  readonly kind = VERIFY_SCHEDULE;

  constructor(
    @Inject(WORKER_SETTINGS) private readonly settings: WorkerSettings,
    private readonly installation: Installation,
    private readonly schedules: Schedules,
    private readonly verifications: VerificationsStore,
    private readonly catalog: SnapshotCatalog,
  ) {
    super();
  }

  onApplicationBootstrap(): Promise<void> {
    const { id } = this.installation;
    return this.settings.CLOUDYARD_VERIFY_HOURS === 0
      ? this.schedules.clear(VERIFY_SCHEDULE, id)
      : this.schedules.set(VERIFY_SCHEDULE, { id }, '*/10 * * * *');
  }

  async reconcile(run: Run): Promise<Outcome> {
    const hours = this.settings.CLOUDYARD_VERIFY_HOURS;
    if (hours === 0) return done();
    if (await this.verifications.isAnyUnderWay()) return done(RECHECK_MS);
    const id = await this.verifications.mostOverdueId(hours);
    if (!id) return done();
    await run.write(async () => {
      const snapshot = await this.verifications.lockAvailable(id);
      if (snapshot) await this.catalog.requestVerification(snapshot);
    });
    return done(RECHECK_MS);
  }
}
