import { Injectable } from '@nestjs/common';
import { CannotEncrypt, Containers, DiskFault, Disks } from '#drivers';
import { BYTES_PER_GB, Database, log, MINUTE_MS, onHost, SECOND_MS } from '#platform';
import { again, blocked, done, gone, Ledger } from '#reconcile';
import type { Outcome, Run, Setback } from '#reconcile';
import { KnownHosts, workOn } from '#resources/hosts';
import { ResourceReconciler } from '#resources/model';
import { STORAGE, StoragePool } from './storage-pool.entity.js';
import { StoragePoolsStore } from './storage-pools.store.js';
import { CANNOT_ENCRYPT } from './volume-keys.js';
import { VolumeState } from './volume-state.js';
import { IS_WANTED, NO_DISK, VOLUME, Volume } from './volume.entity.js';
import { VolumesStore } from './volumes.store.js';

const SOON_MS = 200;
const SURVEY_WAIT_MS = 500;
const RELEASE_WAIT_MS = 250;
const HOST_AWAY_RECHECK_MS = 5 * SECOND_MS;
const NOT_SURVEYED =
  "Waiting for the survey of the host's disk, which needs Docker and the image cloudyard/disks.";

@Injectable()
export class VolumeReconciler extends ResourceReconciler<Volume> {
  readonly kind = VOLUME;
  protected readonly entity = Volume;

  constructor(
    private readonly db: Database,
    private readonly store: VolumesStore,
    private readonly ledger: Ledger,
    private readonly disks: Disks,
    private readonly containers: Containers,
    private readonly pools: StoragePoolsStore,
    private readonly state: VolumeState,
    private readonly hosts: KnownHosts,
  ) {
    super();
  }

  private get volumes() {
    return this.db.unscoped(Volume);
  }

  protected async converge(volume: Volume, run: Run): Promise<Outcome> {
    const hasLeftovers = await this.cleanUpFormerHosts(volume, run);
    const outcome = await onHost(volume.hostId, () => this.provision(volume, run));
    return hasLeftovers && outcome.is === 'done' ? done(HOST_AWAY_RECHECK_MS) : outcome;
  }

  /**
   * Removes the volume's disks from the hosts that it has left. True if one of those is
   * unreachable. A database's server has moved too, and its old container would keep the disk in
   * use.
   */
  private async cleanUpFormerHosts({ id, formerHostIds, isManaged, holderId }: Volume, run: Run) {
    let isAnyAway = false;
    for (const hostId of formerHostIds) {
      if ((await this.hosts.availabilityOf(hostId)).isAway && (await this.hosts.find(hostId))) {
        isAnyAway = true;
        continue;
      }
      await onHost(hostId, async () => {
        await this.containers.removeAllOf(id);
        if (isManaged && holderId) await this.containers.removeAllOf(holderId);
        await this.disks.remove(id);
      });
      await run.write(() => this.store.removeFormerHost(id, hostId));
    }
    return isAnyAway;
  }

  private async provision(volume: Volume, run: Run): Promise<Outcome> {
    if (volume.wanted === 'abandoned') return this.abandon(volume, run);
    if ((await this.hosts.availabilityOf(volume.hostId)).isAway) {
      return blocked(HOST_AWAY_RECHECK_MS, 'Its host is not answering.');
    }
    try {
      return await (volume.madeSizeGb === null
        ? this.createDisk(volume, run)
        : this.reconcileDisk(volume, run));
    } catch (error) {
      if (error instanceof CannotEncrypt) return this.abandonUnencryptable(volume, run, error);
      if (!(error instanceof DiskFault)) throw error;
      // The volume is rechecked, so that it recovers once an operator has put its file back.
      await run.write(() => this.showSetback(volume, { reason: error.message, isFailure: true }));
      return done(MINUTE_MS);
    }
  }

  protected override async showSetback({ id }: Volume, setback: Setback): Promise<void> {
    const { reason, isFailure } = setback;
    const volume = await this.volumes.findOneByOrFail({ id });
    // An abandoned volume keeps the reason for which it was abandoned.
    if (volume.wanted === 'abandoned' && !volume.deletedAt) return;
    await this.volumes.update(id, { statusReason: reason, ...(isFailure && { hasFailed: true }) });
    if (isFailure && !volume.hasFailed) {
      await this.history.event('volume.error', volume, { name: volume.name, reason });
    }
  }

  private async createDisk(volume: Volume, run: Run): Promise<Outcome> {
    const { id, name, sizeGb, hostId } = volume;
    const freeGb = await this.pools.freeGbOn(hostId);
    if (freeGb === undefined) return blocked(SURVEY_WAIT_MS, NOT_SURVEYED);
    if (freeGb < 0) {
      await run.write(() => this.state.abandon(volume, 'The host has no free space for it.'));
      return done();
    }
    const { key } = await this.state.diskOf(volume);
    const { isLoop, isEncrypted, path } = await this.disks.create(id, sizeGb * BYTES_PER_GB, key);
    await run.write(async () => {
      const made = { isSizeEnforced: isLoop, isEncrypted, backendPath: path };
      const isRecorded = await this.recordDisk(volume, made);
      if (isRecorded && !volume.awaitsData)
        await this.history.event('volume.available', volume, { name });
      await this.ledger.requestAll(workOn({ id: hostId }, STORAGE));
    });
    return done();
  }

  /**
   * The volume is never created unencrypted instead. Later requests are refused until a test of
   * encryption works again.
   */
  private async abandonUnencryptable(
    volume: Volume,
    run: Run,
    err: CannotEncrypt,
  ): Promise<Outcome> {
    log.warn({ err }, 'the host cannot encrypt volumes');
    await run.write(async () => {
      await this.state.abandon(volume, `It was not made, since ${CANNOT_ENCRYPT}.`);
      await this.db.unscoped(StoragePool).update({ hostId: volume.hostId }, { canEncrypt: false });
    });
    return done();
  }

  private async reconcileDisk(volume: Volume, run: Run): Promise<Outcome> {
    const { id, sizeGb, madeSizeGb, isOnline, hasFailed, statusReason, awaitsData } = volume;
    const isHealthy = isOnline && !hasFailed;
    if (isHealthy && madeSizeGb === sizeGb && (awaitsData || !statusReason)) return done();
    const disk = await this.state.diskOf(volume);
    if (!isHealthy) await this.disks.open(disk, { id });
    if (madeSizeGb !== sizeGb && !(await this.disks.grow(disk, sizeGb * BYTES_PER_GB))) {
      if (hasFailed) return this.postponeGrowth(volume, run);
      if (!isOnline) await run.write(() => this.recordDisk(volume, { madeSizeGb }));
      return this.awaitRelease(volume);
    }
    await run.write(() => this.recordDisk(volume));
    return done();
  }

  /**
   * The holder sees `needsRelease`, stops its container, and starts it again once the volume has
   * grown.
   */
  private async awaitRelease({ holderId, sizeGb }: Volume): Promise<Outcome> {
    if (holderId) await this.ledger.nudgeResources([holderId]);
    return blocked(RELEASE_WAIT_MS, `It is grown to ${sizeGb} GB once nothing runs on it.`);
  }

  /**
   * The volume stays failed, or its holder would be stopped over and over for a growth that cannot
   * work.
   */
  private async postponeGrowth({ id, sizeGb }: Volume, run: Run): Promise<Outcome> {
    const reason = `It has not grown to ${sizeGb} GB. That is tried again once nothing runs on it.`;
    await run.write(() => this.state.setStatusReason(id, reason));
    return done(MINUTE_MS);
  }

  /** False if the volume has been deleted, abandoned or moved meanwhile. */
  private async recordDisk(
    { id, sizeGb, hostId }: Volume,
    more: Partial<Volume> = {},
  ): Promise<boolean> {
    const healthy = { madeSizeGb: sizeGb, isOnline: true, hasFailed: false, statusReason: null };
    const { affected } = await this.volumes.update(
      { id, hostId, ...IS_WANTED },
      { ...healthy, ...more },
    );
    return Boolean(affected);
  }

  private async abandon(volume: Volume, run: Run): Promise<Outcome> {
    if (!(await this.removeDisk(volume))) return again(SOON_MS, 'Its disk is being removed.');
    if (volume.madeSizeGb !== null) await run.write(() => this.volumes.update(volume.id, NO_DISK));
    return done();
  }

  protected async tearDown(volume: Volume, run: Run): Promise<Outcome> {
    await this.cleanUpFormerHosts(volume, run);
    const isRemoved = await onHost(volume.hostId, () => this.removeDisk(volume));
    return isRemoved ? gone() : again(SOON_MS, 'It is being deleted.');
  }

  /** False while a helper container of the volume is still there. */
  private async removeDisk({ id, isSizeEnforced }: Volume): Promise<boolean> {
    if (!(await this.containers.removeAllOf(id))) return false;
    await this.disks.remove(id, isSizeEnforced);
    return true;
  }
}
