import { Injectable } from '@nestjs/common';
import {
  Containers,
  DatabaseServers,
  Engine,
  Exporters,
  Fronts,
  Haproxy,
  nameOf,
  poolerDigestOf,
  Poolers,
} from '#drivers';
import type { Owner, PoolerSpec, ServerPlan } from '#drivers';
import { PORTS } from '../engine-catalogue.js';
import { acceptedOf } from '../../credentials.js';
import type { Datastore } from '../../datastore.entity.js';
import type { Socket } from '../../replica-set.entity.js';
import { OWNERS, Places } from './places.js';
import type { Place } from './places.js';
import { addressOf, at } from './scene.js';
import type { Scene } from './scene.js';

/** Whether each member answers its front, by address, where that is known. */
export type Reach = Map<string, boolean>;

const poolerSpecOf = ({ set, logins }: Scene): PoolerSpec => ({
  port: PORTS.pooler,
  target: { host: set.proxy?.privateIp ?? '', port: PORTS.postgres },
  logins: acceptedOf(logins),
});

/** True also where there is none. */
export const isPoolerCurrent = (scene: Scene): boolean =>
  !scene.set.isPooled || scene.set.pooler?.digest === poolerDigestOf(poolerSpecOf(scene));

/** What stands between a replica set's servers and their clients. None of it holds data. */
@Injectable()
export class Entrances {
  constructor(
    private readonly engine: Engine,
    private readonly containers: Containers,
    private readonly servers: DatabaseServers,
    private readonly haproxy: Haproxy,
    private readonly fronts: Fronts,
    private readonly poolers: Poolers,
    private readonly exporters: Exporters,
    private readonly places: Places,
  ) {}

  /** Leads the connection string to the primary. Undefined if it does not, yet. */
  route(scene: Scene): Promise<Reach | undefined> {
    return at(scene.set, () => this.provideFront(scene));
  }

  /** Resolves to why the pooler is not as it should be. */
  pool(scene: Scene, primaryContainerId: string): Promise<string | undefined> {
    return at(scene.set, () => this.providePooler(scene, primaryContainerId));
  }

  /** The same for a member's exporter. */
  measure(scene: Scene, datastore: Datastore, plan: ServerPlan): Promise<string | undefined> {
    return at(datastore, () => this.provideExporter(scene, datastore, plan));
  }

  private async provideFront(scene: Scene): Promise<Reach | undefined> {
    const { set, primary, members } = scene;
    if (set.engine === 'redis') return new Map();
    const spec = {
      engine: set.engine,
      port: PORTS[set.engine],
      primary: addressOf(primary),
      watched: members.length > 1 ? members.map(addressOf) : [],
    };
    const place = this.places.ofSet(scene, 'proxy');
    const container = await this.haproxy.provide(place);
    if (!container) return undefined;
    if (container.phase === 'running') return this.fronts.steer(container.id, spec);
    await this.fronts.save(container.id, spec);
    return (await this.places.start(scene, place, container.id)) ? new Map() : undefined;
  }

  /**
   * Tries every login that is to work, from a server's container, by the way that clients take.
   * Resolves to why one was refused.
   */
  async refusalAt(scene: Scene, from: Datastore, containerId: string, socket: Socket) {
    const { privateIp = '', privatePort = 0 } = socket;
    for (const login of acceptedOf(scene.logins)) {
      const refusal = await at(from, () =>
        this.servers.refusalOf(containerId, privateIp, privatePort, login),
      );
      if (refusal) return refusal;
    }
    return undefined;
  }

  private async providePooler(
    scene: Scene,
    primaryContainerId: string,
  ): Promise<string | undefined> {
    const { set } = scene;
    if (!set.pooler) return undefined;
    const place = this.places.ofSet(scene, 'pooler');
    if (!set.isPooled) return this.close(place);
    const container = await this.poolers.provide(place);
    if (!container) return 'Its pooler is being made.';
    const isRunning = container.phase === 'running';
    if (isRunning && isPoolerCurrent(scene)) return undefined;

    const spec = poolerSpecOf(scene);
    await this.poolers.configure(container, spec);
    if (!isRunning && !(await this.places.start(scene, place, container.id))) {
      return "Its pooler's port was busy.";
    }
    const refusal = await this.refusalAt(scene, scene.primary, primaryContainerId, place.socket);
    if (refusal) return `Its pooler is not answering yet. ${refusal}`;
    await this.places.publish(place, { digest: poolerDigestOf(spec) });
    return undefined;
  }

  private async provideExporter(scene: Scene, datastore: Datastore, plan: ServerPlan) {
    if (!datastore.exporter) return undefined;
    const place = this.places.ofMember(scene, datastore, 'exporter');
    if (!scene.set.isMeasured) return this.close(place);
    const container = await this.exporters.provide(place, plan, PORTS.exporter);
    const isRunning = container?.phase === 'running';
    if (isRunning && place.socket.host) return undefined;
    const isStarted =
      isRunning || (container && (await this.places.start(scene, place, container.id)));
    if (
      !container ||
      !isStarted ||
      !(await this.exporters.isReporting(container.id, PORTS.exporter))
    ) {
      return 'Its exporter is starting.';
    }
    await this.places.publish(place);
    return undefined;
  }

  async closeAll({ set, members }: Scene): Promise<void> {
    for (const part of [OWNERS.pooler, OWNERS.proxy]) await at(set, () => this.remove(part(set)));
    for (const datastore of members) await this.removeExporter(datastore);
  }

  removeExporter(datastore: Datastore): Promise<void> {
    return at(datastore, () => this.remove(OWNERS.exporter(datastore)));
  }

  private async remove(owner: Owner): Promise<void> {
    if (await this.engine.isLost()) return;
    const container = await this.containers.inspect(nameOf(owner));
    if (container) await this.containers.remove(container.id);
  }

  /** It keeps its address and port, and has the same ones if it is switched on again. */
  private async close(place: Place): Promise<undefined> {
    const { port, privateIp, privatePort } = place.socket;
    await place.save({ port, privateIp, privatePort });
    await this.remove(place.owner);
  }
}
