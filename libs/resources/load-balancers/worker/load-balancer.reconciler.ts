import { Injectable } from '@nestjs/common';
import { busyPortOf, RUNTIME_COMMANDS, Containers, Haproxy, nameOf } from '#drivers';
import type { ContainerState } from '#drivers';
import { Database, onHost, SECOND_MS } from '#platform';
import { again, blocked, done, gone } from '#reconcile';
import type { Outcome, Run, Setback } from '#reconcile';
import { HostPorts, KnownHosts, Placements, ROOM_LOOK_MS } from '#resources/hosts';
import { ResourceReconciler } from '#resources/model';
import { Addresses, waitingForVpc } from '#resources/vpcs';
import { BALANCER, LoadBalancer } from '../load-balancer.entity.js';
import { Target } from '../target.entity.js';
import { awaited, isOverdue, specOf } from './rotation.js';
import { Rotator } from './rotator.js';
import { Statuses } from './statuses.js';

const SOON_MS = 200;
const BUSY_PORT_RETRY_MS = 15 * SECOND_MS;

const ownerOf = ({ id }: LoadBalancer) => ({ kind: BALANCER.name, id });

@Injectable()
export class LoadBalancerReconciler extends ResourceReconciler<LoadBalancer> {
  readonly kind = BALANCER;
  protected readonly entity = LoadBalancer;

  constructor(
    private readonly db: Database,
    private readonly hosts: KnownHosts,
    private readonly placements: Placements,
    private readonly containers: Containers,
    private readonly haproxy: Haproxy,
    private readonly addresses: Addresses,
    private readonly hostPorts: HostPorts,
    private readonly statuses: Statuses,
    private readonly rotator: Rotator,
  ) {
    super();
  }

  private get balancers() {
    return this.db.unscoped(LoadBalancer);
  }

  private get targets() {
    return this.db.unscoped(Target);
  }

  protected async converge(lb: LoadBalancer, run: Run): Promise<Outcome> {
    const { isLost, isLeaving } = await this.hosts.availabilityOf(lb.hostId);
    return onHost(lb.hostId, async () => {
      if (!lb.awaitsRoom && !isLeaving) return this.serve(lb, run);
      const obstacle = await this.move(lb, run);
      if (!obstacle) return again(0, 'It is being moved to another host.');
      if (lb.awaitsRoom || isLost) {
        await run.write(() => this.statuses.recordDown(lb, []));
        return blocked(ROOM_LOOK_MS, obstacle);
      }
      const outcome = await this.serve(lb, run);
      return outcome.is === 'done' ? done(ROOM_LOOK_MS) : outcome;
    });
  }

  protected override async showSetback(lb: LoadBalancer, setback: Setback): Promise<void> {
    const { reason: statusReason, isFailure } = setback;
    if (isFailure) await this.statuses.record(lb, { status: 'ERROR', statusReason });
    else await super.showSetback(lb, setback);
  }

  /** Resolves to why it cannot. It keeps its address, so its container must be gone first. */
  private async move(lb: LoadBalancer, run: Run): Promise<string | undefined> {
    const terms = { on: (await this.addresses.networkOf(lb.vpcId)).hostId };
    const outlook = await this.placements.outlook(lb.id, terms);
    if (outlook.obstacle) return outlook.obstacle;
    if (!lb.awaitsRoom && !(await this.containers.removeAllOf(lb.id))) return undefined;
    return run.write(async () => {
      await this.statuses.recordDown(lb, []);
      const { hostId, obstacle } = await this.placements.move(lb.id, terms);
      if (!obstacle) await this.balancers.update(lb.id, { hostId, awaitsRoom: false });
      return obstacle;
    });
  }

  private async serve(lb: LoadBalancer, run: Run): Promise<Outcome> {
    const targets = await this.targets.findBy({ lbId: lb.id });

    // Ahead of all else, since a client is waiting for each millisecond of this.
    const joins = awaited(lb, targets).map(RUNTIME_COMMANDS.enable);
    if (joins.length > 0) await this.haproxy.runCommands(nameOf(ownerOf(lb)), joins);

    const found = await this.containers.inspect(nameOf(ownerOf(lb)));
    if (found?.phase !== 'running') await run.write(() => this.statuses.recordDown(lb, targets));
    const network = await this.addresses.networkOf(lb.vpcId);
    if (network.status !== 'active') {
      return again(SOON_MS, waitingForVpc(network));
    }
    const { address } = this.hosts.publishing();
    const container = await this.haproxy.ensure({
      owner: ownerOf(lb),
      attachment: { network: network.owner, address: lb.privateIp },
      ports: (await this.hostPorts.heldBy(lb.id)).map((held) => ({ ...held, address })),
    });
    if (!container) return again(SOON_MS, 'Its container is being made.');

    // The file comes first, so that no restart brings back a target that has been drained.
    const isRunning = container.phase === 'running';
    if (!isRunning || lb.savedVersion !== lb.version) {
      await this.haproxy.writeConfig(container, specOf(lb, targets));
      await run.write(() => this.balancers.update(lb.id, { savedVersion: lb.version }));
    }
    const refusal = isRunning ? undefined : await this.start(lb, container, run);
    if (refusal) return refusal;
    // From now on it carries traffic, and a change of its targets must not wait.
    run.moveTo('network');
    return this.rotator.rotate(lb, targets, container, run);
  }

  /** Resolves to an outcome if it could not be started. */
  private async start(lb: LoadBalancer, { id }: ContainerState, run: Run) {
    try {
      await this.containers.start(id);
      return undefined;
    } catch (error) {
      const port = busyPortOf(error);
      if (port && !(await run.write(() => this.hostPorts.pickAgain(lb.id, port)))) {
        const statusReason = `Another program on the host uses port ${port}.`;
        await run.write(() => this.statuses.record(lb, { status: 'ERROR', statusReason }));
        return done(BUSY_PORT_RETRY_MS);
      }
      await this.containers.remove(id);
      if (!port) throw error;
      return again(0, 'Its port was busy, and another has been picked.');
    }
  }

  protected tearDown(lb: LoadBalancer): Promise<Outcome> {
    return onHost(lb.hostId, () => this.drainAndRemove(lb));
  }

  private async drainAndRemove(lb: LoadBalancer): Promise<Outcome> {
    const { id, deletedAt } = lb;
    const { isLost } = await this.hosts.availabilityOf(lb.hostId);
    if (!isLost && deletedAt && !isOverdue(lb, deletedAt, Date.now())) {
      const state = await this.haproxy.runCommands(nameOf(ownerOf(lb)), [
        RUNTIME_COMMANDS.stopAccepting(),
      ]);
      if (state?.servers.some(({ connections }) => connections > 0)) {
        return again(SOON_MS, 'It is finishing the connections that it has.');
      }
    }
    if (!(await this.containers.removeAllOf(id))) return again(SOON_MS, 'It is being deleted.');
    return gone();
  }
}
