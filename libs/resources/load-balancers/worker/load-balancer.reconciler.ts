import { Injectable } from '@nestjs/common';
import { busyPortOf, RUNTIME_COMMANDS, Containers, Haproxy, nameOf } from '#drivers';
import type { ContainerState } from '#drivers';
import { Database, onHost, SECOND_MS } from '#platform';
import { again, blocked, done, gone } from '#reconcile';
import type { Outcome, Run, Setback } from '#reconcile';
import { HostPorts, KnownHosts, Placements, CAPACITY_RECHECK_MS } from '#resources/hosts';
import { ResourceReconciler } from '#resources/model';
import { Addresses, waitingForVpc } from '#resources/vpcs';
import { BALANCER, LoadBalancer } from '../load-balancer.entity.js';
import { Target } from '../target.entity.js';
import { urgentlyNeeded, isOverdue, specOf } from './target-rules.js';
import { TargetSync } from './target-sync.js';
import { BalancerStatusRecorder } from './balancer-status-recorder.js';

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
    private readonly status: BalancerStatusRecorder,
    private readonly targetSync: TargetSync,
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
      if (!lb.awaitsCapacity && !isLeaving) return this.serve(lb, run);
      const obstacle = await this.move(lb, run);
      if (!obstacle) return again(0, 'It is being moved to another host.');
      if (lb.awaitsCapacity || isLost) {
        await run.write(() => this.status.recordDown(lb, []));
        return blocked(CAPACITY_RECHECK_MS, obstacle);
      }
      const outcome = await this.serve(lb, run);
      return outcome.is === 'done' ? done(CAPACITY_RECHECK_MS) : outcome;
    });
  }

  protected override async showSetback(lb: LoadBalancer, setback: Setback): Promise<void> {
    const { reason: statusReason, isFailure } = setback;
    if (isFailure) await this.status.record(lb, { status: 'ERROR', statusReason });
    else await super.showSetback(lb, setback);
  }

  /**
   * Resolves to why the balancer cannot move, if it cannot. It keeps its address, so its old
   * container must be gone first.
   */
  private async move(lb: LoadBalancer, run: Run): Promise<string | undefined> {
    const constraints = { on: (await this.addresses.networkOf(lb.vpcId)).hostId };
    const preview = await this.placements.previewMove(lb.id, constraints);
    if (preview.obstacle) return preview.obstacle;
    if (!lb.awaitsCapacity && !(await this.containers.removeAllOf(lb.id))) return undefined;
    return run.write(async () => {
      await this.status.recordDown(lb, []);
      const { hostId, obstacle } = await this.placements.move(lb.id, constraints);
      if (!obstacle) await this.balancers.update(lb.id, { hostId, awaitsCapacity: false });
      return obstacle;
    });
  }

  private async serve(lb: LoadBalancer, run: Run): Promise<Outcome> {
    const targets = await this.targets.findBy({ lbId: lb.id });

    // This comes first, since held clients are waiting for these targets.
    const joins = urgentlyNeeded(lb, targets).map(RUNTIME_COMMANDS.enable);
    if (joins.length > 0) await this.haproxy.runCommands(nameOf(ownerOf(lb)), joins);

    const found = await this.containers.inspect(nameOf(ownerOf(lb)));
    if (found?.phase !== 'running') await run.write(() => this.status.recordDown(lb, targets));
    const network = await this.addresses.networkOf(lb.vpcId);
    if (network.status !== 'active') {
      return again(SOON_MS, waitingForVpc(network));
    }
    const { address } = this.hosts.publishing();
    const container = await this.haproxy.ensure({
      owner: ownerOf(lb),
      attachment: { network: network.owner, address: lb.privateIp, alias: lb.dnsName ?? undefined },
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
    // From now on the balancer carries traffic, and a change of its targets must not wait.
    run.moveTo('network');
    return this.targetSync.sync(lb, targets, container, run);
  }

  /** Resolves to an outcome only if the container could not be started. */
  private async start(lb: LoadBalancer, { id }: ContainerState, run: Run) {
    try {
      await this.containers.start(id);
      return undefined;
    } catch (error) {
      const port = busyPortOf(error);
      if (port && !(await run.write(() => this.hostPorts.pickAgain(lb.id, port)))) {
        const statusReason = `Another program on the host uses port ${port}.`;
        await run.write(() => this.status.record(lb, { status: 'ERROR', statusReason }));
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
