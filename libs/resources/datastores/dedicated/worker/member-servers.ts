import { Injectable } from '@nestjs/common';
import { Containers, DatabaseServers, Engine, isPlaced, nameOf, SOLITUDE_SECONDS } from '#drivers';
import type { ContainerState, Reading, Report } from '#drivers';
import { SECOND_MS } from '#platform';
import { KnownHosts } from '#resources/hosts';
import type { Datastore } from '../../datastore.entity.js';
import { ReplicaSetStore } from '../../worker/replica-set.store.js';
import { OWNERS, Places } from './places.js';
import { at } from './scene.js';
import type { Scene } from './scene.js';

/** From when no replica hears a primary until it has stopped itself, with time to spare. */
const SELF_FENCING_MS = (SOLITUDE_SECONDS + 4) * SECOND_MS;

/** Finds, asks, stops and fences members' servers. `Upkeep` starts them. */
@Injectable()
export class MemberServers {
  constructor(
    private readonly engine: Engine,
    private readonly containers: Containers,
    private readonly servers: DatabaseServers,
    private readonly hosts: KnownHosts,
    private readonly places: Places,
    private readonly replicaSets: ReplicaSetStore,
  ) {}

  /** One on a lost host is as good as gone: it is removed before that host is let back. */
  find(datastore: Datastore): Promise<ContainerState | undefined> {
    return at(datastore, async () =>
      (await this.engine.isLost())
        ? undefined
        : this.containers.inspect(nameOf(OWNERS.server(datastore))),
    );
  }

  /** Whether clients could reach it, as far as the engine knows. */
  isUp(
    scene: Scene,
    datastore: Datastore,
    container?: ContainerState,
  ): container is ContainerState {
    const place = this.places.ofMember(scene, datastore, 'server');
    return container?.phase === 'running' && isPlaced(container, place);
  }

  /** Undefined unless it runs on its current data, and answers. */
  async read(datastore: Datastore): Promise<Reading | undefined> {
    const report = await this.ask(datastore);
    return report?.dataGeneration === datastore.dataGeneration ? report.reading : undefined;
  }

  /** Undefined while its host is away. */
  async ask(datastore: Datastore): Promise<Report | undefined> {
    if ((await this.hosts.availabilityOf(datastore.hostId ?? '')).isAway) return undefined;
    return at(datastore, () => this.servers.probe(nameOf(OWNERS.server(datastore))));
  }

  /** Shuts it down cleanly. Its next container has another id, which no late request can name. */
  async stop({ run }: Scene, datastore: Datastore): Promise<void> {
    await this.replicaSets.record(run, datastore, { isExpectedUp: false });
    const container = await this.find(datastore);
    if (container?.phase === 'running')
      await at(datastore, () => this.containers.stop(container.id));
    if (container) await at(datastore, () => this.containers.remove(container.id));
  }

  /**
   * Kills it. True once the engine has no container that could run on its data, or once its host
   * has been lost for so long that it has stopped itself.
   */
  async fence(datastore: Datastore): Promise<boolean> {
    const hostId = datastore.hostId ?? '';
    const { isLost } = await this.hosts.availabilityOf(hostId);
    if (isLost) return this.hosts.isLostFor(hostId, SELF_FENCING_MS);
    const find = () =>
      at(datastore, () => this.containers.inspect(nameOf(OWNERS.server(datastore))));
    const container = await find();
    if (container) await at(datastore, () => this.containers.remove(container.id));
    return !container || !(await find());
  }
}
