import { Injectable } from '@nestjs/common';
import {
  Containers,
  CopyServers,
  DatabaseDumps,
  DatabaseServers,
  nameOf,
  volumeOf,
} from '#drivers';
import { ENGINES } from '#engines';
import { Outage } from '#platform';
import type { Run } from '#reconcile';
import { SnapshotCatalog } from '#resources/snapshots';
import type { ContentDigests, Snapshot } from '#resources/snapshots';
import { ManagedVolumes } from '#resources/volumes';
import { hasCurrentData } from '../../../datastore.entity.js';
import type { Datastore } from '../../../datastore.entity.js';
import type { ReplicaSetRows } from '../../../worker/backend.js';
import { OWNERS } from '../endpoints/endpoint-addresses.js';
import { ServerPlans } from '../members/server-plans.js';
import { onHostOf, replicasOf } from '../set-context.js';
import type { SetContext } from '../set-context.js';
import { WalShipper } from './wal-shipper.js';
import { isPausedForUpgrade } from '../../../replica-set.entity.js';
import { branchOf } from '../../../backups/log-history.js';

/** Copies a dedicated server's data, for a snapshot or for a new replica. */
@Injectable()
export class ServerBackups {
  constructor(
    private readonly containers: Containers,
    private readonly dumps: DatabaseDumps,
    private readonly servers: DatabaseServers,
    private readonly copyServers: CopyServers,
    private readonly volumes: ManagedVolumes,
    private readonly wal: WalShipper,
    private readonly snapshots: SnapshotCatalog,
    private readonly plans: ServerPlans,
  ) {}

  async export(
    { set, primary }: ReplicaSetRows,
    { id, source: recorded }: Snapshot,
    consume: (chunks: AsyncIterable<Buffer>) => Promise<void>,
    run: Run,
  ): Promise<ContentDigests> {
    if (isPausedForUpgrade(set)) throw new Outage('It is being upgraded.');
    if (recorded?.version !== set.version)
      throw new Error('It has been upgraded since this was asked for.');
    const server = primary && (await this.containers.inspect(nameOf(OWNERS.server(primary))));
    if (!primary || server?.phase !== 'running') throw new Error('Its server is not running.');
    if (!(await this.servers.prepareBackup(server.id))) {
      throw new Outage('Its server is taking up new settings.');
    }
    await this.wal.startSpooling(set, primary);
    const source = await this.sourceOf(primary, server.id);
    const { digests, position } = await this.dumps.export(
      this.plans.offline(set),
      source,
      { id },
      consume,
    );
    if (position !== undefined && recorded.archiveGeneration !== undefined) {
      const { archiveGeneration } = set;
      const logEnd = { branch: branchOf(set), position };
      await run.write(() =>
        this.snapshots.update(id, { source: { ...recorded, archiveGeneration, logEnd } }),
      );
    }
    return digests;
  }

  /**
   * A MariaDB replica without data keeps asking for a copy, which a helper beside the primary
   * serves. PostgreSQL needs no helper.
   */
  async offerToReplicas(context: SetContext, primaryContainerId: string): Promise<void> {
    const { set, primary } = context;
    const needsCopy = replicasOf(context).some(
      (replica) => !hasCurrentData(replica) && !replica.awaitsCapacity,
    );
    if (!ENGINES[set.engine].needsCopyServer || !needsCopy) return;
    const source = await this.sourceOf(primary, primaryContainerId);
    const plan = { ...this.plans.offline(set), tls: context.tls };
    await onHostOf(primary, () =>
      this.copyServers.ensure(OWNERS.copyServer(primary), plan, source),
    );
  }

  private async sourceOf({ id }: Datastore, containerId: string) {
    const volume = await this.volumes.heldBy(id);
    if (!volume) throw new Error('Its volume is gone.');
    return { containerId, volume: nameOf(volumeOf(volume.id)) };
  }
}
