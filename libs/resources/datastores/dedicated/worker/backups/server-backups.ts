import { randomBytes } from 'node:crypto';
import { Inject, Injectable } from '@nestjs/common';
import {
  Containers,
  CopyServers,
  DatabaseDumps,
  DatabaseServers,
  Disks,
  nameOf,
  volumeOf,
} from '#drivers';
import { BYTES_PER_GB, DataKey, Outage, SECOND_MS, SETTINGS } from '#platform';
import type { Settings } from '#platform';
import { blocked, failed } from '#reconcile';
import type { Run } from '#reconcile';
import type { ContentDigests, Contents, Snapshot } from '#resources/snapshots';
import { isFilled, ManagedVolumes, VolumeOpener } from '#resources/volumes';
import { catalogueOf } from '../../engine-catalogue.js';
import { hasCurrentData } from '../../../datastore.entity.js';
import type { Datastore } from '../../../datastore.entity.js';
import type { ReplicaSetRows } from '../../../worker/backend.js';
import { OWNERS } from '../endpoints/endpoint-addresses.js';
import { ServerPlans } from '../members/server-plans.js';
import { onHostOf, replicasOf } from '../set-context.js';
import type { SetContext } from '../set-context.js';
import { WalArchive } from './wal-archive.js';

const SOON_MS = 100;

/** Takes a dedicated server's snapshots, restores them, and offers backups to its new replicas. */
@Injectable()
export class ServerBackups {
  constructor(
    @Inject(SETTINGS) private readonly settings: Settings,
    private readonly containers: Containers,
    private readonly dumps: DatabaseDumps,
    private readonly servers: DatabaseServers,
    private readonly copyServers: CopyServers,
    private readonly disks: Disks,
    private readonly volumes: ManagedVolumes,
    private readonly opener: VolumeOpener,
    private readonly archive: WalArchive,
    private readonly plans: ServerPlans,
  ) {}

  async export(
    { set, primary }: ReplicaSetRows,
    { id }: Snapshot,
    consume: (chunks: AsyncIterable<Buffer>) => Promise<void>,
  ): Promise<ContentDigests> {
    const server = primary && (await this.containers.inspect(nameOf(OWNERS.server(primary))));
    if (!primary || server?.phase !== 'running') throw new Error('Its server is not running.');
    if (!(await this.servers.prepareBackup(server.id))) {
      throw new Outage('Its server is taking up new settings.');
    }
    await this.archive.begin(set, primary);
    const source = await this.sourceOf(primary, server.id);
    return this.dumps.export(this.plans.offline(set), source, { id }, consume);
  }

  /** A replica without data keeps asking its primary for a copy. PostgreSQL answers by itself. */
  async offerToReplicas(context: SetContext, primaryContainerId: string): Promise<void> {
    const { set, primary } = context;
    const isWanted = replicasOf(context).some((it) => !hasCurrentData(it) && !it.awaitsRoom);
    if (set.engine !== 'mysql' || !isWanted) return;
    const source = await this.sourceOf(primary, primaryContainerId);
    await onHostOf(primary, () =>
      this.copyServers.ensure(OWNERS.copyServer(primary), this.plans.offline(set), source),
    );
  }

  private async sourceOf({ id }: Datastore, containerId: string) {
    const volume = await this.volumes.heldBy(id);
    if (!volume) throw new Error('Its volume is gone.');
    return { containerId, volume: nameOf(volumeOf(volume.id)) };
  }

  async load({ set, primary }: ReplicaSetRows, snapshot: Snapshot, contents: Contents, run: Run) {
    if (primary?.awaitsRoom) return blocked(SECOND_MS, primary.statusReason ?? '');
    const volume = await this.volumes.heldBy(set.primaryId);
    if (volume?.hasFailed !== false) return failed(volume?.statusReason ?? 'Its volume is gone.');
    if (!isFilled(volume)) return blocked(SOON_MS, 'Its volume is being made.');
    const time = set.restoreSource?.restoreTime;
    const replay = time ? await this.archive.replayOf(snapshot, new Date(time)) : undefined;
    if (replay === 'soon') return blocked(SOON_MS, 'Its source is archiving its WAL.');
    if (replay === 'never') return failed(`The archived WAL has a break before ${time ?? ''}.`);

    await this.opener.open(volume, run);
    const backup = { ...contents, database: snapshot.source?.databaseName ?? '', replay };
    await this.disks.fillOnce(volume.id, () =>
      this.dumps.load(this.plans.offline(set), nameOf(volumeOf(volume.id)), run, backup),
    );
    return undefined;
  }

  /** On a disk of its own. If the snapshot is encrypted, so is that, under a key that nobody keeps. */
  async verify(
    { id, source, sizeGb: storageGb, kmsKeyId }: Snapshot,
    contents: Contents,
    recorded?: ContentDigests,
  ) {
    const offer = catalogueOf(this.settings.CLOUDYARD_DATABASE_IMAGES).find(
      ({ engine, version }) => engine === source?.engine && version === source.version,
    );
    if (!offer || !source) throw new Error('The version of its engine is no longer offered.');
    const { databaseName } = source;
    const plan = this.plans.offline({ ...offer, id, databaseName, storageGb });
    const discardScratch = async () => {
      await this.containers.removeAllOf(id);
      await this.disks.remove(id);
    };

    await discardScratch();
    try {
      const key = kmsKeyId ? new DataKey(randomBytes(32)) : undefined;
      await this.disks.create(id, storageGb * BYTES_PER_GB, key);
      const backup = { ...contents, database: databaseName };
      const runner = { id, work: 'verify' };
      return await this.dumps.verify(plan, nameOf(volumeOf(id)), runner, backup, recorded);
    } finally {
      await discardScratch();
    }
  }
}
