import { randomBytes } from 'node:crypto';
import { Inject, Injectable } from '@nestjs/common';
import { Containers, DatabaseDumps, Disks, nameOf, volumeOf } from '#drivers';
import type { Backup, ServerPlan } from '#drivers';
import { BYTES_PER_GB, DataKey, SECOND_MS, SETTINGS } from '#platform';
import type { Settings } from '#platform';
import { blocked, failed } from '#reconcile';
import type { Outcome, Run } from '#reconcile';
import { Snapshot } from '#resources/snapshots';
import type { ContentDigests, Contents } from '#resources/snapshots';
import { isFilled, ManagedVolumes, VolumeOpener } from '#resources/volumes';
import type { ReplicaSetRows } from '../../../worker/backend.js';
import { catalogueOf } from '../../engine-catalogue.js';
import { ServerPlans } from '../members/server-plans.js';
import { WalReplay } from './wal-replay.js';

const SOON_MS = 100;

/** A temporary disk. It and its containers carry the id of a resource, and so are no orphans. */
interface Scratch {
  id: string;
  storageGb: number;
  kmsKeyId: string | null;
}

/** Restores a snapshot to a volume: a new primary's, or a temporary one to verify the snapshot. */
@Injectable()
export class ServerRestores {
  constructor(
    @Inject(SETTINGS) private readonly settings: Settings,
    private readonly containers: Containers,
    private readonly dumps: DatabaseDumps,
    private readonly disks: Disks,
    private readonly volumes: ManagedVolumes,
    private readonly opener: VolumeOpener,
    private readonly walReplay: WalReplay,
    private readonly plans: ServerPlans,
  ) {}

  async restore(
    { set, primary }: ReplicaSetRows,
    snapshot: Snapshot,
    contents: Contents,
    run: Run,
  ): Promise<Outcome | undefined> {
    if (!snapshot.source)
      throw new Error(`${snapshot.id} is not the snapshot of a database or a cache`);
    if (primary?.awaitsCapacity)
      return blocked(SECOND_MS, primary.statusReason ?? 'No host can take it.');
    const volume = await this.volumes.heldBy(set.primaryId);
    if (volume?.hasFailed !== false) return failed(volume?.statusReason ?? 'Its volume is gone.');
    if (!isFilled(volume)) return blocked(SOON_MS, 'Its volume is being made.');

    let replay: Backup['replay'];
    const time = set.restoreSource?.restoreTime;
    if (time) {
      const wal = await this.walReplay.upTo(snapshot, new Date(time));
      if (wal === 'notArchivedYet') return blocked(SOON_MS, 'Its source is archiving its log.');
      if (wal === 'unavailable') return failed(`The archived log has a break before ${time}.`);
      replay = wal;
    }

    await this.opener.open(volume, run);
    const backup = { ...contents, database: snapshot.source.databaseName, replay };
    await this.disks.fillOnce(volume.id, () =>
      this.dumps.load(this.plans.offline(set), nameOf(volumeOf(volume.id)), run, backup),
    );
    return undefined;
  }

  async verify(
    { id, source, sizeGb: storageGb, kmsKeyId }: Snapshot,
    contents: Contents,
    recorded?: ContentDigests,
  ): Promise<string> {
    const entry = catalogueOf(this.settings.CLOUDYARD_DATABASE_IMAGES).find(
      ({ engine, version }) => engine === source?.engine && version === source.version,
    );
    if (!entry || !source) throw new Error('The version of its engine is no longer offered.');
    const { databaseName } = source;
    const plan = this.plans.offline({ ...entry, id, databaseName, storageGb });

    const backup = { ...contents, database: databaseName };
    return this.onScratch({ id, storageGb, kmsKeyId }, (volume) =>
      this.dumps.verify(plan, volume, { id, work: 'verify' }, backup, recorded),
    );
  }

  /** Restores a backup to a temporary disk, and gives `work` the name of its Docker volume. */
  withCopy(
    scratch: Scratch,
    plan: ServerPlan,
    backup: Backup,
    work: (volume: string) => Promise<void>,
  ) {
    return this.onScratch(scratch, async (volume) => {
      await this.dumps.load(plan, volume, { id: scratch.id }, backup);
      await work(volume);
    });
  }

  /** The disk is encrypted if its data was, under a key that is never stored. */
  private async onScratch<T>(
    { id, storageGb, kmsKeyId }: Scratch,
    work: (volume: string) => Promise<T>,
  ) {
    await this.removeScratch(id);
    try {
      const key = kmsKeyId ? new DataKey(randomBytes(32)) : undefined;
      await this.disks.create(id, storageGb * BYTES_PER_GB, key);
      return await work(nameOf(volumeOf(id)));
    } finally {
      await this.removeScratch(id);
    }
  }

  async removeScratch(id: string): Promise<void> {
    await this.containers.removeAllOf(id);
    await this.disks.remove(id);
  }
}
