import { Injectable } from '@nestjs/common';
import { busyPortOf, Containers, Namespaces } from '#drivers';
import { Database, messageOf, onHost, SECOND_MS } from '#platform';
import { again, done, gone, Ledger, Reconciler } from '#reconcile';
import type { Outcome, Run, Setback } from '#reconcile';
import { History } from '#resources/history';
import { KnownHosts, Placements } from '#resources/hosts';
import { Policies } from '#resources/security-groups';
import { Addresses } from '#resources/vpcs';
import type { VpcNetwork } from '#resources/vpcs';
import { Association } from './association.entity.js';
import { ELASTIC_IP, ElasticIp } from './elastic-ip.entity.js';

const SOON_MS = 200;
/** For what an operator may change on a host: its addresses, and what uses their ports. */
const HOST_LOOK_MS = 15 * SECOND_MS;
const NO_PORTS = 'Its instance was launched without `ports`, so nothing is forwarded.';

type Seen = Pick<ElasticIp, 'reachedId' | 'openPorts' | 'statusReason'>;
const nowhere = (statusReason: string | null = null): Seen => ({
  reachedId: null,
  openPorts: [],
  statusReason,
});

/** Keeps a forwarder in the instance's VPC, whose ports the engine publishes on the address. */
@Injectable()
export class ElasticIpReconciler extends Reconciler {
  readonly kind = ELASTIC_IP;

  constructor(
    private readonly db: Database,
    private readonly ledger: Ledger,
    private readonly hosts: KnownHosts,
    private readonly placements: Placements,
    private readonly containers: Containers,
    private readonly namespaces: Namespaces,
    private readonly addresses: Addresses,
    private readonly policies: Policies,
    private readonly history: History,
  ) {
    super();
  }

  async reconcile(run: Run): Promise<Outcome> {
    const { id } = run;
    const eip = await this.db.unscoped(ElasticIp).findOneByOrFail({ id });
    const associations = await this.db.unscoped(Association).findBy({ elasticIpId: id });
    const ended = associations.filter(({ isEnded }) => isEnded);
    const current = associations.find(({ isEnded }) => !isEnded);

    for (const association of ended) {
      if (!(await this.removeForwarder(association))) return again(SOON_MS, 'It is being moved.');
    }
    if (ended.length > 0) await run.write(() => this.forget(eip, ended));
    if (current) return this.forward(eip, current, run);
    if (eip.isReleased) return gone(() => this.db.unscoped(ElasticIp).delete(id));
    if (eip.statusReason) await run.write(() => this.record(eip, nowhere()));
    return done();
  }

  override async explain(id: string, { reason, isNewFailure }: Setback): Promise<void> {
    await this.db.unscoped(ElasticIp).update(id, { statusReason: reason });
    if (!isNewFailure) return;
    const eip = await this.db.unscoped(ElasticIp).findOneByOrFail({ id });
    await this.history.event('eip.failing', eip, { public_ip: eip.publicIp, reason });
  }

  private async forget(eip: ElasticIp, ended: Association[]): Promise<void> {
    await this.record(eip, nowhere());
    for (const { id } of ended) {
      await this.db.unscoped(Association).delete(id);
      await this.addresses.release(id);
      await this.placements.release(id);
    }
  }

  private async forward(eip: ElasticIp, association: Association, run: Run): Promise<Outcome> {
    const { id, instanceId, vpcId, ports } = association;
    if (ports.length === 0) {
      const seen = { reachedId: instanceId, openPorts: ports, statusReason: NO_PORTS };
      return run.write(() => this.record(eip, seen)).then(() => done());
    }
    const network = await this.addresses.networkOf(vpcId);
    if (network.status !== 'active') return again(SOON_MS, "Waiting for its instance's VPC.");

    const hostId = network.hostId ?? this.hosts.idWithAddress(eip.publicIp, association.hostId);
    if (hostId !== association.hostId) {
      if (!(await this.removeForwarder(association))) return again(SOON_MS, 'It is being moved.');
      await run.write(async () => {
        await this.db.unscoped(Association).update(id, { hostId });
        await this.placements.put({ id, tenantId: eip.tenantId, kind: 'elastic IP' }, hostId);
        await this.ledger.moveTo(hostId, eip.id);
      });
    }
    const outcome = await onHost(hostId, () => this.keepForwarder(eip, association, network, run));
    // An operator may move the address to another host.
    return outcome.is === 'done' && !network.hostId ? done(HOST_LOOK_MS) : outcome;
  }

  private async removeForwarder({ hostId, elasticIpId }: Association): Promise<boolean> {
    return !hostId || onHost(hostId, () => this.containers.removeAllOf(elasticIpId));
  }

  private async keepForwarder(
    eip: ElasticIp,
    association: Association,
    network: VpcNetwork,
    run: Run,
  ) {
    const { instanceId, address, instanceAddress: to, ports } = association;
    const see = (seen: Seen) => run.write(() => this.record(eip, seen));
    const reached = { reachedId: instanceId, openPorts: ports, statusReason: null };
    const forwarder = await this.namespaces.provideForwarder({
      owner: { kind: ELASTIC_IP.name, id: eip.id },
      attachment: { network: network.owner, address },
      ports: ports.map((port) => ({ address: eip.publicIp, hostPort: port, containerPort: port })),
    });
    if (!forwarder) return again(SOON_MS, 'Its forwarder is being made.');
    if (forwarder.phase !== 'running' && eip.reachedId) await see(nowhere());

    const ruleset = await this.policies.rulesetOfFront(instanceId, network, { address, ports, to });
    try {
      await this.namespaces.keep(forwarder, ruleset);
    } catch (error) {
      const obstacle = bindFault(eip, error);
      if (!obstacle) throw error;
      return see(nowhere(obstacle)).then(() => done(HOST_LOOK_MS));
    }
    // From now on it carries traffic, and a move or a change of rules must not wait.
    run.moveTo('network');
    return see(reached).then(() => done());
  }

  private async record(eip: ElasticIp, seen: Seen): Promise<void> {
    if (seen.reachedId === eip.reachedId && seen.statusReason === eip.statusReason) return;
    await this.db.unscoped(ElasticIp).update(eip.id, seen);
    if (seen.reachedId && seen.reachedId !== eip.reachedId) {
      const metadata = { public_ip: eip.publicIp, instance_id: seen.reachedId };
      await this.history.event('eip.associated', eip, metadata);
    }
    this.db.afterCommit(() => Object.assign(eip, seen));
  }
}

/** These pass when someone changes the host, so they are no dead letter. */
function bindFault({ publicIp }: ElasticIp, error: unknown): string | undefined {
  const port = busyPortOf(error);
  if (port) return `Another program on the host uses port ${port} of ${publicIp}.`;
  if (!/(cannot|can't) assign requested address/.test(messageOf(error))) return undefined;
  return `The host does not have the address ${publicIp}. An operator must add it.`;
}
