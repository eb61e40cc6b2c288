import { Injectable } from '@nestjs/common';
import {
  Containers,
  DatabaseProxies,
  DatabaseServers,
  Engine,
  Exporters,
  Haproxy,
  nameOf,
  poolerDigestOf,
  Poolers,
} from '#drivers';
import type { Owner, PoolerSpec, ServerPlan } from '#drivers';
import { ENGINES } from '#engines';
import { acceptedLoginsOf } from '../../../connections/credentials.js';
import type { Datastore } from '../../../datastore.entity.js';
import type { Socket } from '../../../replica-set.entity.js';
import { PORTS } from '../../engine-catalogue.js';
import { onHostOf, replicasOf } from '../set-context.js';
import type { SetContext } from '../set-context.js';
import { EndpointAddresses, OWNERS } from './endpoint-addresses.js';
import type { Endpoint } from './endpoint-addresses.js';
import { proxySpecOf } from './proxy-spec.js';
import { EndpointSandboxes, sandboxOf } from './endpoint-sandboxes.js';
import { privateAddressOf } from '../../../connections/connection-strings.js';

/** The digest of a proxy whose check passes a server with TLS. */
const ACCEPTS_TLS = 'accepts TLS';

/** Whether each member passes the proxy's health checks, by address, where that is known. */
export type ProxyChecks = Map<string, boolean>;

function poolerSpecOf({ set, logins, roles, tls }: SetContext): PoolerSpec {
  const host = set.proxy?.privateIp;
  if (!host) throw new Error(`${set.id} has a pooler, and no proxy for it to lead to`);
  return {
    port: PORTS.pooler,
    target: { host, port: ENGINES[set.engine].port },
    logins: [...acceptedLoginsOf(logins), ...roles],
    tls,
  };
}

/** Whether the pooler has the current logins. True also for a set without a pooler. */
export const isPoolerCurrent = (context: SetContext): boolean =>
  !context.set.isPooled || context.set.pooler?.digest === poolerDigestOf(poolerSpecOf(context));

/** Reconciles a set's proxy, its pooler and its members' exporters. None of them holds data. */
@Injectable()
export class EndpointsReconciler {
  constructor(
    private readonly engine: Engine,
    private readonly containers: Containers,
    private readonly servers: DatabaseServers,
    private readonly haproxy: Haproxy,
    private readonly proxies: DatabaseProxies,
    private readonly poolers: Poolers,
    private readonly exporters: Exporters,
    private readonly addresses: EndpointAddresses,
    private readonly sandboxes: EndpointSandboxes,
  ) {}

  /** Points the proxy at the primary. Resolves to nothing if the proxy is not ready yet. */
  route(context: SetContext): Promise<ProxyChecks | undefined> {
    return onHostOf(context.set, () => this.ensureProxy(context));
  }

  /** Resolves to why the pooler is not ready, if it is not. */
  reconcilePooler(context: SetContext, primaryContainerId: string): Promise<string | undefined> {
    return onHostOf(context.set, () => this.ensurePooler(context, primaryContainerId));
  }

  /** Resolves to why a member's exporter is not ready, if it is not. */
  reconcileExporter(
    context: SetContext,
    datastore: Datastore,
    plan: ServerPlan,
  ): Promise<string | undefined> {
    return onHostOf(datastore, () => this.ensureExporter(context, datastore, plan));
  }

  private async ensureProxy(context: SetContext): Promise<ProxyChecks | undefined> {
    const spec = proxySpecOf(context);
    if (!spec) return new Map();
    const endpoint = this.addresses.ofSet(context, 'proxy');
    // The check of a proxy that an earlier release started would fail every server that offers TLS.
    if (context.tls && endpoint.socket.host && !endpoint.socket.digest)
      await this.remove(endpoint.owner);
    const container = await this.sandboxes.ensure(context, endpoint, (it) =>
      this.haproxy.ensure(it),
    );
    if (!container) return undefined;
    if (container.phase === 'running') return this.proxies.route(container.id, spec);
    await this.proxies.writeConfig(container.id, spec);
    await endpoint.save({ ...endpoint.socket, digest: ACCEPTS_TLS });
    return (await this.addresses.start(context, endpoint, container.id)) ? new Map() : undefined;
  }

  /**
   * Tries every accepted login from a server's container, at the address that clients use. Resolves
   * to the error of the first login that is refused.
   */
  async tryLogins(context: SetContext, from: Datastore, containerId: string, socket: Socket) {
    const { set } = context;
    const address = privateAddressOf(set, socket, set.hasTls);
    if (!address) throw new Error(`${set.id} has a socket outside its VPC`);
    for (const login of acceptedLoginsOf(context.logins)) {
      const loginError = await onHostOf(from, () =>
        this.servers.loginErrorOf(containerId, address.host, address.port, login),
      );
      if (loginError) return loginError;
    }
    return undefined;
  }

  private async ensurePooler(
    context: SetContext,
    primaryContainerId: string,
  ): Promise<string | undefined> {
    const { set } = context;
    if (!set.pooler) return undefined;
    const endpoint = this.addresses.ofSet(context, 'pooler');
    if (!set.isPooled) return this.disable(endpoint);
    const container = await this.sandboxes.ensure(context, endpoint, (it) =>
      this.poolers.ensure(it),
    );
    if (!container) return 'Its pooler is being made.';
    const isRunning = container.phase === 'running';
    if (isRunning && isPoolerCurrent(context)) return undefined;

    const spec = poolerSpecOf(context);
    await this.poolers.configure(container, spec);
    if (!isRunning && !(await this.addresses.start(context, endpoint, container.id))) {
      return "Its pooler's port was busy.";
    }
    const loginError = await this.tryLogins(
      context,
      context.primary,
      primaryContainerId,
      endpoint.socket,
    );
    if (loginError) return `Its pooler is not answering yet. ${loginError}`;
    await this.addresses.publish(endpoint, { digest: poolerDigestOf(spec) });
    return undefined;
  }

  private async ensureExporter(context: SetContext, datastore: Datastore, plan: ServerPlan) {
    if (!datastore.exporter) return undefined;
    const endpoint = this.addresses.ofMember(context, datastore, 'exporter');
    if (!context.set.hasMetrics) return this.disable(endpoint);
    // Its environment says whether it uses TLS.
    const digest = plan.tls && 'uses TLS';
    if (endpoint.socket.digest !== digest) {
      await this.disable(endpoint);
      await endpoint.save({ ...endpoint.socket, digest });
    }
    const container = await this.sandboxes.ensure(context, endpoint, (it) =>
      this.exporters.ensure(it, plan, PORTS.exporter),
    );
    const starting = 'Its exporter is starting.';
    if (!container) return starting;
    const isRunning = container.phase === 'running';
    if (isRunning && endpoint.socket.host) return undefined;
    if (!isRunning) await this.exporters.configure(container.id, plan);
    if (!isRunning && !(await this.addresses.start(context, endpoint, container.id)))
      return starting;
    if (!(await this.exporters.isReporting(container.id, PORTS.exporter))) return starting;

    await this.addresses.publish(endpoint);
    return undefined;
  }

  async removeAll(context: SetContext): Promise<void> {
    const { set, primary } = context;
    for (const ownerOf of [OWNERS.pooler, OWNERS.proxy])
      await onHostOf(set, () => this.remove(ownerOf(set)));
    for (const datastore of [primary, ...replicasOf(context)]) await this.removeExporter(datastore);
  }

  removeExporter(datastore: Datastore): Promise<void> {
    return onHostOf(datastore, () => this.remove(OWNERS.exporter(datastore)));
  }

  private async remove(owner: Owner): Promise<void> {
    if (await this.engine.isLost()) return;
    for (const part of [owner, sandboxOf(owner)]) {
      const container = await this.containers.inspect(nameOf(part));
      if (container) await this.containers.remove(container.id);
    }
  }

  /** The endpoint keeps its address and port, so it has the same ones if it is turned on again. */
  private async disable(endpoint: Endpoint): Promise<undefined> {
    const { port, privateIp, privatePort } = endpoint.socket;
    await endpoint.save({ port, privateIp, privatePort });
    await this.remove(endpoint.owner);
  }
}
