import { Readable } from 'node:stream';
import { finished } from 'node:stream/promises';
import { Injectable } from '@nestjs/common';
import { IsNull } from 'typeorm';
import { Containers, DiskArchives, DiskFault } from '#drivers';
import {
  BlobStore,
  DamagedBlob,
  Database,
  FOR_UPDATE,
  Hooks,
  HOUR_MS,
  messageOf,
  MINUTE_MS,
  onHost,
  SECOND_MS,
} from '#platform';
import type { StoredBlob } from '#platform';
import { again, blocked, shouldRetry, done, failed, gone } from '#reconcile';
import type { Outcome, Run, Setback } from '#reconcile';
import { KnownHosts } from '#resources/hosts';
import { deletionOf, Dependencies, ResourceReconciler } from '#resources/model';
import { isFilled, isWanted, VolumeState } from '#resources/volumes';
import { SnapshotContents } from './snapshot-contents.js';
import { EXPORT_DATABASE, SNAPSHOT_TAKEN } from './snapshot-catalog.js';
import type { ExportResult } from './snapshot-catalog.js';
import { damageOf, folderOf, SNAPSHOT, Snapshot, statusOf } from './snapshot.entity.js';
import { lastGoodOf } from './worker/last-good.js';

const SOON_MS = 200;
/** Each attempt blocks the volume's writers, so there are fewer retries than for other work. */
const RETRIES = 2;

const untilExpiry = ({ expiresAt }: Snapshot) =>
  done(expiresAt ? Math.max(expiresAt.getTime() - Date.now(), 0) : undefined);

@Injectable()
export class SnapshotReconciler extends ResourceReconciler<Snapshot> {
  readonly kind = SNAPSHOT;
  protected readonly entity = Snapshot;

  constructor(
    private readonly db: Database,
    private readonly store: BlobStore,
    private readonly contents: SnapshotContents,
    private readonly archives: DiskArchives,
    private readonly containers: Containers,
    private readonly volumes: VolumeState,
    private readonly hosts: KnownHosts,
    private readonly dependencies: Dependencies,
    private readonly hooks: Hooks,
  ) {
    super();
  }

  private get snapshots() {
    return this.db.unscoped(Snapshot);
  }

  protected async converge(snapshot: Snapshot, run: Run): Promise<Outcome> {
    await this.store.assertShared();
    if (snapshot.expiresAt && snapshot.expiresAt <= new Date()) {
      return (await this.isLastGood(snapshot)) ? done(HOUR_MS) : this.expire(snapshot, run);
    }
    if (!snapshot.blob) return this.take(snapshot, run);
    if (snapshot.status === 'ERROR') return this.verifyChecksum(snapshot, snapshot.blob, run);
    await this.clearUnrecorded(snapshot, run);
    if (snapshot.statusReason) await run.write(() => this.update(snapshot, { statusReason: null }));
    return untilExpiry(snapshot);
  }

  protected override identify({ volumeId }: Snapshot): object {
    return { volume_id: volumeId };
  }

  protected override async showSetback(snapshot: Snapshot, setback: Setback): Promise<void> {
    const { reason, isFailure } = setback;
    await this.snapshots.update(snapshot.id, { statusReason: reason });
    if (!isFailure || statusOf(snapshot) !== 'CREATING') return;
    await this.update(snapshot, { status: 'ERROR' });
    await this.dependencies.remove(snapshot.id, 'source');
    await this.history.event('snapshot.error', snapshot, { reason });
    await this.thawSource(snapshot);
  }

  private async take(snapshot: Snapshot, run: Run): Promise<Outcome> {
    const taken: Partial<Snapshot> = {};
    const consume = async (chunks: AsyncIterable<Buffer>) => {
      await run.write(() => this.recordCopyAttempt(snapshot));
      Object.assign(taken, await this.contents.write(snapshot, chunks));
    };
    try {
      await this.contents.assertWritable(snapshot);
      const exported = await this.export(snapshot, run, consume);
      if ('outcome' in exported) return exported.outcome;
      taken.digests = exported.digests ?? null;
    } catch (error) {
      if (!(error instanceof DiskFault) && shouldRetry(error, run, RETRIES)) throw error;
      await this.clearUnrecorded(snapshot, run);
      return failed(messageOf(error));
    }
    // The volume may have grown since the request.
    const { sizeGb } = (await this.volumeOf(snapshot)) ?? snapshot;
    await run.write(async () => {
      await this.hooks.call(SNAPSHOT_TAKEN, snapshot);
      await this.dependencies.remove(snapshot.id, 'source');
      await this.markAvailable(snapshot, { ...taken, sizeGb, completedAt: new Date() });
    });
    await this.clearUnrecorded(snapshot, run);
    return untilExpiry(snapshot);
  }

  /** An interrupted copy cannot be resumed, so it starts over, and an event tells the tenant. */
  private async recordCopyAttempt(snapshot: Snapshot): Promise<void> {
    const tries = snapshot.tries + 1;
    const statusReason =
      tries > 1 ? `It was cut off, and began again. This is try ${tries}.` : null;
    await this.update(snapshot, { tries, statusReason });
    if (tries === 1) return;
    const reason = snapshot.statusReason ?? 'Its worker was lost or restarted.';
    await this.history.event('snapshot.restarted', snapshot, { tries, reason });
  }

  private clearUnrecorded(snapshot: Snapshot, run: Run): Promise<void> {
    return this.store.clear(folderOf(snapshot), async () => {
      const { blob } = await run.write(() => this.snapshots.findOneByOrFail({ id: snapshot.id }));
      return blob ? [blob] : [];
    });
  }

  private async export(
    snapshot: Snapshot,
    run: Run,
    consume: (chunks: AsyncIterable<Buffer>) => Promise<void>,
  ): Promise<ExportResult> {
    const [exportDatabase] = this.hooks.handlersOf(EXPORT_DATABASE);
    if (snapshot.source && exportDatabase) return exportDatabase(snapshot, run, consume);
    const volume = await this.volumeOf(snapshot);
    if (!volume || !isWanted(volume) || (volume.hasFailed && !isFilled(volume))) {
      return { outcome: failed('Its volume has failed, or has been deleted.') };
    }
    if (!isFilled(volume))
      return { outcome: blocked(SECOND_MS / 2, 'Waiting for its volume to be made.') };
    const disk = await this.volumes.diskOf(volume);
    await onHost(volume.hostId, () => this.archives.export(disk, run, consume));
    return {};
  }

  private async volumeOf({ volumeId }: Snapshot) {
    return volumeId ? this.volumes.find(volumeId) : null;
  }

  /** A helper that was killed may have left its volume frozen. */
  private async thawSource({ volumeId, source }: Snapshot): Promise<void> {
    if (volumeId && !source) await this.volumes.requestRecheck(volumeId);
  }

  private async isLastGood(snapshot: Snapshot): Promise<boolean> {
    const volume = await this.volumeOf(snapshot);
    if (!volume?.backupSchedule) return false;
    const where = { volumeId: volume.id, deletedAt: IsNull() };
    const all = await this.snapshots.find({ where, order: { position: 'ASC' } });
    return lastGoodOf(all).some(({ id }) => id === snapshot.id);
  }

  private async expire({ id }: Snapshot, run: Run): Promise<Outcome> {
    const isBeingRestored = await run.write(async () => {
      const snapshot = await this.snapshots.findOneOrFail({ where: { id }, lock: FOR_UPDATE });
      if ((await this.dependencies.dependentsOf(id)).length > 0) return true;
      await this.snapshots.update(id, deletionOf(snapshot));
      return false;
    });
    return isBeingRestored ? done(MINUTE_MS) : again(0, 'It has expired.');
  }

  /** A damaged snapshot is a dead letter, which an operator redrives after repairing the blob store. */
  private async verifyChecksum(snapshot: Snapshot, blob: StoredBlob, run: Run): Promise<Outcome> {
    try {
      await finished(Readable.from(this.store.read(blob)).resume());
    } catch (error) {
      if (error instanceof DamagedBlob) return failed(damageOf(snapshot, error.message));
      throw error;
    }
    await run.write(() => this.markAvailable(snapshot));
    return untilExpiry(snapshot);
  }

  private async markAvailable(snapshot: Snapshot, more: Partial<Snapshot> = {}): Promise<void> {
    if (await this.update(snapshot, { ...more, status: 'AVAILABLE', statusReason: null })) {
      await this.history.event('snapshot.available', snapshot, { volume_id: snapshot.volumeId });
    }
  }

  /** False if the snapshot has been deleted meanwhile. */
  private async update({ id }: Snapshot, fields: Partial<Snapshot>): Promise<boolean> {
    const { affected } = await this.snapshots.update({ id, deletedAt: IsNull() }, fields);
    return Boolean(affected);
  }

  protected async tearDown(snapshot: Snapshot): Promise<Outcome> {
    const { id, volumeId } = snapshot;
    await this.store.assertShared();
    // A shared database has no volume, and its installation may have no engine.
    // A helper that is left on any other host goes with that host's next sweep.
    const hostId = volumeId && ((await this.volumeOf(snapshot))?.hostId ?? this.hosts.anyId());
    const isClear = !hostId || (await onHost(hostId, () => this.containers.removeAllOf(id)));
    if (!isClear) return again(SOON_MS, 'It is being deleted.');
    await this.store.clear(folderOf(snapshot));
    return gone(async () => {
      if (!snapshot.blob) await this.thawSource(snapshot);
    });
  }
}
