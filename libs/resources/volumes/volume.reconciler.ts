import { Injectable } from '@nestjs/common';
import { CannotEncrypt, Containers, DiskFault, Disks } from '#drivers';
import { BYTES_PER_GB, Database, log, MINUTE_MS, onHost, SECOND_MS } from '#platform';
import { again, blocked, done, gone, Ledger } from '#reconcile';
import type { Outcome, Run, Setback } from '#reconcile';
import { KnownHosts, workOn } from '#resources/hosts';
import { ResourceReconciler } from '#resources/model';
import { STORAGE, StoragePool } from './storage-pool.entity.js';
import { StoragePools } from './storage-pools.js';
import { CANNOT_ENCRYPT } from './volume-keys.js';
import { VolumeRecords } from './volume-records.js';
import { IS_WANTED, NO_DISK, VOLUME, Volume } from './volume.entity.js';

const SOON_MS = 200;
const SURVEY_WAIT_MS = 500;
const RELEASE_WAIT_MS = 250;
const AWAY_LOOK_MS = 5 * SECOND_MS;
const NOT_SURVEYED =
  "Waiting for the survey of the host's disk, which needs Docker and the image cloudyard/disks.";

@Injectable()
export class VolumeReconciler extends ResourceReconciler<Volume> {
  readonly kind = VOLUME;
  protected readonly entity = Volume;

  constructor(
    private readonly db: Database,
    private readonly ledger: Ledger,
    private readonly disks: Disks,
    private readonly containers: Containers,
    private readonly pools: StoragePools,
    private readonly records: VolumeRecords,
    private readonly hosts: KnownHosts,
  ) {
    super();
  }

  private get volumes() {
    return this.db.unscoped(Volume);
  }

  protected async converge(volume: Volume, run: Run): Promise<Outcome> {
    const hasLeftovers = await this.leaveFormerHosts(volume, run);
    const outcome = await onHost(volume.hostId, () => this.provision(volume, run));
    return hasLeftovers && outcome.is === 'done' ? done(AWAY_LOOK_MS) : outcome;
  }

  /** True if one of them is away. A database's server has moved too, and would keep the disk in use. */
  private async leaveFormerHosts({ id, formerHostIds, isManaged, holderId }: Volume, run: Run) {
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
      const sql =
        'UPDATE volumes SET former_host_ids = array_remove(former_host_ids, $2) WHERE id = $1';
      await run.write(() => this.db.query(sql, [id, hostId]));
    }
    return isAnyAway;
  }

  private async provision(volume: Volume, run: Run): Promise<Outcome> {
    if (volume.wanted === 'abandoned') return this.abandon(volume, run);
    if ((await this.hosts.availabilityOf(volume.hostId)).isAway) {
      return blocked(AWAY_LOOK_MS, 'Its host is not answering.');
    }
    try {
      return await (volume.madeSizeGb === null ? this.make(volume, run) : this.keep(volume, run));
    } catch (error) {
      if (error instanceof CannotEncrypt) return this.refuse(volume, run, error);
      if (!(error instanceof DiskFault)) throw error;
      // It is looked at again, so that it comes back once an operator has put its file back.
      await run.write(() => this.showSetback(volume, { reason: error.message, isFailure: true }));
      return done(MINUTE_MS);
    }
  }

  protected override async showSetback({ id }: Volume, setback: Setback): Promise<void> {
    const { reason, isFailure } = setback;
    const volume = await this.volumes.findOneByOrFail({ id });
    // An abandoned volume keeps the reason why.
    if (volume.wanted === 'abandoned' && !volume.deletedAt) return;
    await this.volumes.update(id, { statusReason: reason, ...(isFailure && { hasFailed: true }) });
    if (isFailure && !volume.hasFailed) {
      await this.history.event('volume.error', volume, { name: volume.name, reason });
    }
  }

  private async make(volume: Volume, run: Run): Promise<Outcome> {
    const { id, name, sizeGb, hostId } = volume;
    const spareGb = await this.pools.spareGb(hostId);
    if (spareGb === undefined) return blocked(SURVEY_WAIT_MS, NOT_SURVEYED);
    if (spareGb < 0) {
      await run.write(() => this.records.abandon(volume, 'The host has no free space for it.'));
      return done();
    }
    const { key } = await this.records.diskOf(volume);
    const { isLoop, isEncrypted, path } = await this.disks.create(id, sizeGb * BYTES_PER_GB, key);
    await run.write(async () => {
      const made = { isSizeEnforced: isLoop, isEncrypted, backendPath: path };
      const isRecorded = await this.record(volume, made);
      if (isRecorded && !volume.awaitsData)
        await this.history.event('volume.available', volume, { name });
      await this.ledger.requestAll(workOn({ id: hostId }, STORAGE));
    });
    return done();
  }

  /** It is never made unencrypted instead. Later requests are refused until a trial works again. */
  private async refuse(volume: Volume, run: Run, err: CannotEncrypt): Promise<Outcome> {
    log.warn({ err }, 'the host cannot encrypt volumes');
    await run.write(async () => {
      await this.records.abandon(volume, `It was not made, since ${CANNOT_ENCRYPT}.`);
      await this.db.unscoped(StoragePool).update({ hostId: volume.hostId }, { canEncrypt: false });
    });
    return done();
  }

  private async keep(volume: Volume, run: Run): Promise<Outcome> {
    const { id, sizeGb, madeSizeGb, isOnline, hasFailed, statusReason, awaitsData } = volume;
    const isSound = isOnline && !hasFailed;
    if (isSound && madeSizeGb === sizeGb && (awaitsData || !statusReason)) return done();
    const disk = await this.records.diskOf(volume);
    if (!isSound) await this.disks.open(disk, { id });
    if (madeSizeGb !== sizeGb && !(await this.disks.grow(disk, sizeGb * BYTES_PER_GB))) {
      if (hasFailed) return this.putOffGrowth(volume, run);
      if (!isOnline) await run.write(() => this.record(volume, { madeSizeGb }));
      return this.awaitRelease(volume);
    }
    await run.write(() => this.record(volume));
    return done();
  }

  /** Its holder sees `needsRelease`, stops its container, and starts it again once this is over. */
  private async awaitRelease({ holderId, sizeGb }: Volume): Promise<Outcome> {
    if (holderId) await this.ledger.nudgeResources([holderId]);
    return blocked(RELEASE_WAIT_MS, `It is grown to ${sizeGb} GB once nothing runs on it.`);
  }

  /** It stays failed, or its holder would be stopped over and over for a growth that cannot work. */
  private async putOffGrowth({ id, sizeGb }: Volume, run: Run): Promise<Outcome> {
    const reason = `It has not grown to ${sizeGb} GB. That is tried again once nothing runs on it.`;
    await run.write(() => this.records.explain(id, reason));
    return done(MINUTE_MS);
  }

  /** False if it has been deleted, abandoned or moved meanwhile. */
  private async record(
    { id, sizeGb, hostId }: Volume,
    more: Partial<Volume> = {},
  ): Promise<boolean> {
    const sound = { madeSizeGb: sizeGb, isOnline: true, hasFailed: false, statusReason: null };
    const { affected } = await this.volumes.update(
      { id, hostId, ...IS_WANTED },
      { ...sound, ...more },
    );
    return Boolean(affected);
  }

  private async abandon(volume: Volume, run: Run): Promise<Outcome> {
    if (!(await this.removeDisk(volume))) return again(SOON_MS, 'Its disk is being removed.');
    if (volume.madeSizeGb !== null) await run.write(() => this.volumes.update(volume.id, NO_DISK));
    return done();
  }

  protected async tearDown(volume: Volume, run: Run): Promise<Outcome> {
    await this.leaveFormerHosts(volume, run);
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
