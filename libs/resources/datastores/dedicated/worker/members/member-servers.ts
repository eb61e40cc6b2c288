import { Injectable } from '@nestjs/common';
import {
  Containers,
  DatabaseServers,
  Engine,
  ISOLATION_TIMEOUT_SECONDS,
  matchesNetworkSpec,
  nameOf,
} from '#drivers';
import type { ContainerState, ProbeReport, ServerStatus } from '#drivers';
import { SECOND_MS } from '#platform';
import { KnownHosts } from '#resources/hosts';
import { Datastore } from '../../../datastore.entity.js';
import { ReplicaSetStore } from '../../../worker/replica-set.store.js';
import { hostIdOf } from '../../host-id.js';
import { EndpointAddresses, OWNERS } from '../endpoints/endpoint-addresses.js';
import { onHostOf } from '../set-context.js';
import type { SetContext } from '../set-context.js';
import { sandboxOf } from '../endpoints/endpoint-sandboxes.js';

/** From when a primary reaches no peer until it has stopped itself, with time to spare. */
const SELF_FENCING_MS = (ISOLATION_TIMEOUT_SECONDS + 4) * SECOND_MS;

/** Finds, probes, stops and fences members' servers. `MemberReconciler` starts them. */
@Injectable()
export class MemberServers {
  constructor(
    private readonly engine: Engine,
    private readonly containers: Containers,
    private readonly servers: DatabaseServers,
    private readonly hosts: KnownHosts,
    private readonly addresses: EndpointAddresses,
    private readonly replicaSets: ReplicaSetStore,
  ) {}

  /** A container on a lost host counts as gone, since it is removed before that host is let back. */
  async find(member: Datastore): Promise<ContainerState | undefined> {
    const isLost = await onHostOf(member, () => this.engine.isLost());
    return isLost ? undefined : this.inspect(member);
  }

  /** Whether it runs at its address, as far as the engine knows. Other ports or rules need only a planned restart. */
  isUp(
    context: SetContext,
    member: Datastore,
    container?: ContainerState,
  ): container is ContainerState {
    const endpoint = this.addresses.ofMember(context, member, 'server');
    if (container?.phase !== 'running') return false;
    return (
      container.sandboxId !== undefined ||
      matchesNetworkSpec(container, { ...endpoint, ports: container.ports })
    );
  }

  /** Undefined unless the server runs on its current data, and answers. */
  async read(member: Datastore): Promise<ServerStatus | undefined> {
    const report = await this.probe(member);
    return report?.dataGeneration === member.dataGeneration ? report.reading : undefined;
  }

  /** Undefined while its host is away. */
  async probe(member: Datastore): Promise<ProbeReport | undefined> {
    if ((await this.hosts.availabilityOf(hostIdOf(member))).isAway) return undefined;
    return onHostOf(member, () => this.servers.probe(nameOf(OWNERS.server(member))));
  }

  /** Shuts it down cleanly. Its next container has another id, which no late request can name. */
  async stop({ run }: SetContext, member: Datastore): Promise<void> {
    await this.replicaSets.updateMember(run, member, { isExpectedUp: false });
    const container = await this.find(member);
    if (!container) return;
    await onHostOf(member, async () => {
      if (container.phase === 'running') await this.containers.stop(container.id);
      await this.containers.remove(container.id);
    });
  }

  /** For a server that is to stay stopped, and so needs no namespace. */
  async removeSandbox(member: Datastore): Promise<void> {
    if (!member.server?.rulesDigest) return;
    await onHostOf(member, async () => {
      const name = nameOf(sandboxOf(OWNERS.server(member)));
      const sandbox = !(await this.engine.isLost()) && (await this.containers.inspect(name));
      if (sandbox) await this.containers.remove(sandbox.id);
    });
  }

  /** Kills it, and removes its container, so that the engine cannot start it again. */
  async fence(member: Datastore): Promise<void> {
    const container = await this.find(member);
    if (container) await onHostOf(member, () => this.containers.remove(container.id));
  }

  async isFenced(member: Datastore): Promise<boolean> {
    const hostId = hostIdOf(member);
    const { isAway, isLost } = await this.hosts.availabilityOf(hostId);
    if (isLost) return this.hosts.isLostFor(hostId, SELF_FENCING_MS);
    return !isAway && !(await this.inspect(member));
  }

  private inspect(member: Datastore): Promise<ContainerState | undefined> {
    return onHostOf(member, () => this.containers.inspect(nameOf(OWNERS.server(member))));
  }
}
