import { Injectable } from '@nestjs/common';
import {
  Containers,
  DatabaseServers,
  Engine,
  Exporters,
  DatabaseProxies,
  Haproxy,
  nameOf,
  poolerDigestOf,
  Poolers,
} from '#drivers';
import type { Owner, PoolerSpec, ServerPlan } from '#drivers';
import { acceptedOf } from '../../../credentials.js';
import type { Datastore } from '../../../datastore.entity.js';
import type { Socket } from '../../../replica-set.entity.js';
import { PORTS } from '../../engine-catalogue.js';
import { addressOf, onHostOf, replicasOf } from '../set-context.js';
import type { SetContext } from '../set-context.js';
import { EndpointAddresses, OWNERS } from './endpoint-addresses.js';
import type { Place } from './endpoint-addresses.js';

/** Whether each member passes the proxy's health checks, by address, where that is known. */
export type ProxyChecks = Map<string, boolean>;

function poolerSpecOf({ set, logins }: SetContext): PoolerSpec {
  const host = set.proxy?.privateIp;
  if (!host) throw new Error(`${set.id} has a pooler, and no proxy for it to lead to`);
  return { port: PORTS.pooler, target: { host, port: PORTS.postgres }, logins: acceptedOf(logins) };
}

/** True also where there is none. */
export const isPoolerCurrent = (context: SetContext): boolean =>
  !context.set.isPooled || context.set.pooler?.digest === poolerDigestOf(poolerSpecOf(context));

/** Keeps a set's proxy, its pooler and its members' exporters. None of them holds data. */
@Injectable()
export class EndpointsReconciler {
  constructor(
    private readonly engine: Engine,
    private readonly containers: Containers,
    private readonly servers: DatabaseServers,
    private readonly haproxy: Haproxy,
    private readonly fronts: DatabaseProxies,
    private readonly poolers: Poolers,
    private readonly exporters: Exporters,
    private readonly addresses: EndpointAddresses,
  ) {}

  /** Leads the connection string to the primary. Undefined if it does not, yet. */
  route(context: SetContext): Promise<ProxyChecks | undefined> {
    return onHostOf(context.set, () => this.provideProxy(context));
  }

  /** Resolves to why the pooler is not as it should be. */
  keepPooler(context: SetContext, primaryContainerId: string): Promise<string | undefined> {
    return onHostOf(context.set, () => this.providePooler(context, primaryContainerId));
  }

  /** The same for a member's exporter. */
  keepExporter(
    context: SetContext,
    datastore: Datastore,
    plan: ServerPlan,
  ): Promise<string | undefined> {
    return onHostOf(datastore, () => this.provideExporter(context, datastore, plan));
  }

  private async provideProxy(context: SetContext): Promise<ProxyChecks | undefined> {
    const { set, primary, members } = context;
    if (set.engine === 'redis') return new Map();
    const spec = {
      engine: set.engine,
      port: PORTS[set.engine],
      primary: addressOf(primary),
      watched: members.length > 1 ? members.map(addressOf) : [],
    };
    const place = this.addresses.ofSet(context, 'proxy');
    const container = await this.haproxy.ensure(place);
    if (!container) return undefined;
    if (container.phase === 'running') return this.fronts.route(container.id, spec);
    await this.fronts.writeConfig(container.id, spec);
    return (await this.addresses.start(context, place, container.id)) ? new Map() : undefined;
  }

  /**
   * Tries every login that is to work, from a server's container, by the way that clients take.
   * Resolves to why one was refused.
   */
  async tryLogins(context: SetContext, from: Datastore, containerId: string, socket: Socket) {
    const { privateIp, privatePort } = socket;
    if (!privateIp || !privatePort)
      throw new Error(`${context.set.id} has a socket outside its VPC`);
    for (const login of acceptedOf(context.logins)) {
      const refusal = await onHostOf(from, () =>
        this.servers.loginErrorOf(containerId, privateIp, privatePort, login),
      );
      if (refusal) return refusal;
    }
    return undefined;
  }

  private async providePooler(
    context: SetContext,
    primaryContainerId: string,
  ): Promise<string | undefined> {
    const { set } = context;
    if (!set.pooler) return undefined;
    const place = this.addresses.ofSet(context, 'pooler');
    if (!set.isPooled) return this.close(place);
    const container = await this.poolers.ensure(place);
    if (!container) return 'Its pooler is being made.';
    const isRunning = container.phase === 'running';
    if (isRunning && isPoolerCurrent(context)) return undefined;

    const spec = poolerSpecOf(context);
    await this.poolers.configure(container, spec);
    if (!isRunning && !(await this.addresses.start(context, place, container.id))) {
      return "Its pooler's port was busy.";
    }
    const refusal = await this.tryLogins(
      context,
      context.primary,
      primaryContainerId,
      place.socket,
    );
    if (refusal) return `Its pooler is not answering yet. ${refusal}`;
    await this.addresses.publish(place, { digest: poolerDigestOf(spec) });
    return undefined;
  }

  private async provideExporter(context: SetContext, datastore: Datastore, plan: ServerPlan) {
    if (!datastore.exporter) return undefined;
    const place = this.addresses.ofMember(context, datastore, 'exporter');
    if (!context.set.isMeasured) return this.close(place);
    const container = await this.exporters.ensure(place, plan, PORTS.exporter);
    const isRunning = container?.phase === 'running';
    if (isRunning && place.socket.host) return undefined;
    const isStarted =
      isRunning || (container && (await this.addresses.start(context, place, container.id)));
    if (
      !container ||
      !isStarted ||
      !(await this.exporters.isReporting(container.id, PORTS.exporter))
    ) {
      return 'Its exporter is starting.';
    }
    await this.addresses.publish(place);
    return undefined;
  }

  async removeAll(context: SetContext): Promise<void> {
    const { set, primary } = context;
    for (const part of [OWNERS.pooler, OWNERS.proxy])
      await onHostOf(set, () => this.remove(part(set)));
    for (const datastore of [primary, ...replicasOf(context)]) await this.removeExporter(datastore);
  }

  removeExporter(datastore: Datastore): Promise<void> {
    return onHostOf(datastore, () => this.remove(OWNERS.exporter(datastore)));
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
