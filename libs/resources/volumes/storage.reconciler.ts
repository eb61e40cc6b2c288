import { Inject, Injectable } from '@nestjs/common';
import { IsNull, Not } from 'typeorm';
import { DiskMeter, Disks } from '#drivers';
import {
  BYTES_PER_MB,
  Database,
  Hooks,
  log,
  MINUTE_MS,
  onHost,
  SECOND_MS,
  WORKER_SETTINGS,
} from '#platform';
import type { WorkerSettings } from '#platform';
import { done, gone, Ledger, Reconciler } from '#reconcile';
import type { Outcome, Run } from '#reconcile';
import { KnownHosts, workOn } from '#resources/hosts';
import { IMAGE_CLEANUP } from '#resources/images';
import { MANAGED_VOLUME_MEASURED } from './managed-volumes.js';
import { STORAGE, StoragePool } from './storage-pool.entity.js';
import { StoragePoolsStore } from './storage-pools.store.js';
import { VolumeState } from './volume-state.js';
import { Volume } from './volume.entity.js';

const SURVEY_EVERY_MS = { withVolumes: 15 * SECOND_MS, without: MINUTE_MS };
/**
 * Counting the files of plain volumes can be slow, so surveys are spaced out to keep the host's
 * disk mostly idle.
 */
const IDLE_TO_WORK_RATIO = 10;

/**
 * Surveys a host's storage: its capacity, each volume's use, and which
 * volumes are offline.
 */
@Injectable()
export class StorageReconciler extends Reconciler {
  readonly kind = STORAGE;
  private loggedReason: string | null = null;

  constructor(
    @Inject(WORKER_SETTINGS) private readonly settings: WorkerSettings,
    private readonly db: Database,
    private readonly ledger: Ledger,
    private readonly hosts: KnownHosts,
    private readonly disks: Disks,
    private readonly meter: DiskMeter,
    private readonly pools: StoragePoolsStore,
    private readonly state: VolumeState,
    private readonly hooks: Hooks,
  ) {
    super();
  }

  async reconcile(run: Run): Promise<Outcome> {
    if (await this.hosts.find(run.id)) return onHost(run.id, () => this.survey(run));
    return gone();
  }

  private async survey(run: Run): Promise<Outcome> {
    const { id: hostId } = run;
    const startedMs = performance.now();
    const volumes = await this.db.unscoped(Volume).findBy({ hostId, madeSizeGb: Not(IsNull()) });
    const known = new Map(volumes.map((volume) => [volume.id, volume]));
    const runner = { id: hostId, work: STORAGE.name };
    const { freeBytes, disks } = await this.meter.measure(runner, [...known.keys()]);

    const bytes = disks.reduce((sum, { takenBytes }) => sum + takenBytes, freeBytes);
    const capacityBytes = Math.floor(bytes * this.settings.CLOUDYARD_DISK_OVERCOMMIT);
    await run.write(async () => {
      await this.db.unscoped(StoragePool).upsert({ hostId, capacityBytes }, ['hostId']);
      await this.pools.recount(hostId);
      if (freeBytes < this.settings.CLOUDYARD_IMAGE_CLEANUP_FREE_MB * BYTES_PER_MB) {
        await this.ledger.requestAll(workOn({ id: hostId }, IMAGE_CLEANUP));
      }
    });
    for (const { id, usedBytes: counted, isOnline } of disks) {
      const before = known.get(id);
      // What a restore has written so far would be shown as the volume's whole use once the restore
      // ends.
      const usedBytes = before?.awaitsData ? null : counted;
      if (usedBytes === before?.usedBytes && (isOnline || !before.isOnline)) continue;
      await run.write(async () => {
        const where = { id, hostId, madeSizeGb: Not(IsNull()) };
        await this.db.unscoped(Volume).update(where, { usedBytes, updatedAt: () => 'updated_at' });
        if (!isOnline) await this.state.requestRecheck(id);
      });
      const holderId = before?.isManaged && before.holderId;
      if (holderId)
        await run.write(() => this.hooks.call(MANAGED_VOLUME_MEASURED, holderId, usedBytes));
    }
    await this.tryEncryption(run);
    const everyMs = SURVEY_EVERY_MS[volumes.length > 0 ? 'withVolumes' : 'without'];
    return done(
      Math.max(everyMs, Math.round(IDLE_TO_WORK_RATIO * (performance.now() - startedMs))),
    );
  }

  /** Tests encryption until it has worked once, so that the api can refuse what the host cannot do. */
  private async tryEncryption(run: Run): Promise<void> {
    const { id: hostId } = run;
    const { canEncrypt } = await this.db.unscoped(StoragePool).findOneByOrFail({ hostId });
    if (canEncrypt) return;
    const reason = await this.disks.testEncryption({ id: hostId, work: STORAGE.name });
    if (reason && reason !== this.loggedReason) {
      log.warn({ reason }, 'the host cannot encrypt volumes');
    }
    this.loggedReason = reason;
    if (canEncrypt === !reason) return;
    await run.write(() =>
      this.db.unscoped(StoragePool).update({ hostId }, { canEncrypt: !reason }),
    );
  }
}
