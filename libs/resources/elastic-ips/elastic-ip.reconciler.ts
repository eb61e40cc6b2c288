import { Injectable } from '@nestjs/common';
import { busyPortOf, Containers, NetworkSandboxes } from '#drivers';
import { Database, messageOf, onHost, SECOND_MS } from '#platform';
import { again, done, gone, Ledger } from '#reconcile';
import type { Outcome, Run } from '#reconcile';
import { KnownHosts, Placements } from '#resources/hosts';
import { ResourceReconciler } from '#resources/model';
import { RulesetBuilder } from '#resources/security-groups';
import { Addresses } from '#resources/vpcs';
import type { VpcNetwork } from '#resources/vpcs';
import { Association } from './association.entity.js';
import { ELASTIC_IP, ElasticIp } from './elastic-ip.entity.js';

const SOON_MS = 200;
/**
 * How often to recheck what an operator may change on a host: its addresses, and what uses their
 * ports.
 */
const HOST_RECHECK_MS = 15 * SECOND_MS;
const NO_PORTS = 'Its instance was launched without `ports`, so nothing is forwarded.';

type ObservedForwarding = Pick<ElasticIp, 'observedInstanceId' | 'openPorts' | 'statusReason'>;
const notForwarding = (statusReason: string | null = null): ObservedForwarding => ({
  observedInstanceId: null,
  openPorts: [],
  statusReason,
});

/**
 * Runs a forwarder container in the instance's VPC, whose ports the engine publishes on the elastic
 * IP.
 */
@Injectable()
export class ElasticIpReconciler extends ResourceReconciler<ElasticIp> {
  readonly kind = ELASTIC_IP;
  protected readonly entity = ElasticIp;

  constructor(
    private readonly db: Database,
    private readonly ledger: Ledger,
    private readonly hosts: KnownHosts,
    private readonly placements: Placements,
    private readonly containers: Containers,
    private readonly sandboxes: NetworkSandboxes,
    private readonly addresses: Addresses,
    private readonly rulesets: RulesetBuilder,
  ) {
    super();
  }

  protected async converge(eip: ElasticIp, run: Run): Promise<Outcome> {
    const associations = await this.associationsOf(eip);
    if (!(await this.removeEnded(eip, associations, run)))
      return again(SOON_MS, 'It is being moved.');
    const current = associations.find(({ isEnded }) => !isEnded);
    if (current) return this.forward(eip, current, run);
    if (eip.statusReason) await run.write(() => this.record(eip, notForwarding()));
    return done();
  }

  /** Only an elastic IP that is not associated can be released, so every association here has ended. */
  protected async tearDown(eip: ElasticIp, run: Run): Promise<Outcome> {
    const isClear = await this.removeEnded(eip, await this.associationsOf(eip), run);
    return isClear ? gone() : again(SOON_MS, 'Its forwarder is being removed.');
  }

  protected override identify({ publicIp }: ElasticIp): object {
    return { public_ip: publicIp };
  }

  private associationsOf({ id }: ElasticIp): Promise<Association[]> {
    return this.db.unscoped(Association).findBy({ elasticIpId: id });
  }

  /** False while the forwarder of an association that has ended is still there. */
  private async removeEnded(eip: ElasticIp, all: Association[], run: Run): Promise<boolean> {
    const ended = all.filter(({ isEnded }) => isEnded);
    if (ended.length === 0) return true;
    for (const association of ended) if (!(await this.removeForwarder(association))) return false;
    await run.write(async () => {
      await this.record(eip, notForwarding());
      await this.db.unscoped(Association).delete(ended.map(({ id }) => id));
    });
    return true;
  }

  private async forward(eip: ElasticIp, association: Association, run: Run): Promise<Outcome> {
    const { id, instanceId, vpcId, ports } = association;
    if (ports.length === 0) {
      const observed = { observedInstanceId: instanceId, openPorts: ports, statusReason: NO_PORTS };
      return run.write(() => this.record(eip, observed)).then(() => done());
    }
    const network = await this.addresses.networkOf(vpcId);
    if (network.status !== 'active') return again(SOON_MS, "Waiting for its instance's VPC.");

    const hostId = network.hostId ?? this.hosts.idWithAddress(eip.publicIp, association.hostId);
    if (hostId !== association.hostId) {
      if (!(await this.removeForwarder(association))) return again(SOON_MS, 'It is being moved.');
      await run.write(async () => {
        await this.db.unscoped(Association).update(id, { hostId });
        await this.placements.assign({ id, tenantId: eip.tenantId, kind: 'elastic IP' }, hostId);
        await this.ledger.setHost(hostId, eip.id);
      });
    }
    const outcome = await onHost(hostId, () =>
      this.reconcileForwarder(eip, association, network, run),
    );
    // An operator may move the address to another host.
    return outcome.is === 'done' && !network.hostId ? done(HOST_RECHECK_MS) : outcome;
  }

  private async removeForwarder({ hostId, elasticIpId }: Association): Promise<boolean> {
    return !hostId || onHost(hostId, () => this.containers.removeAllOf(elasticIpId));
  }

  private async reconcileForwarder(
    eip: ElasticIp,
    association: Association,
    network: VpcNetwork,
    run: Run,
  ) {
    const { instanceId, address, instanceAddress: to, ports } = association;
    const record = (observed: ObservedForwarding) => run.write(() => this.record(eip, observed));
    const forwarding = { observedInstanceId: instanceId, openPorts: ports, statusReason: null };
    const forwarder = await this.sandboxes.ensureForwarder({
      owner: { kind: ELASTIC_IP.name, id: eip.id },
      attachment: { network: network.owner, address },
      ports: ports.map((port) => ({ address: eip.publicIp, hostPort: port, containerPort: port })),
    });
    if (!forwarder) return again(SOON_MS, 'Its forwarder is being made.');
    if (forwarder.phase !== 'running' && eip.observedInstanceId) await record(notForwarding());

    const ruleset = await this.rulesets.forForwarder(instanceId, network, { address, ports, to });
    try {
      await this.sandboxes.loadRules(forwarder, ruleset);
    } catch (error) {
      const obstacle = bindFault(eip, error);
      if (!obstacle) throw error;
      return record(notForwarding(obstacle)).then(() => done(HOST_RECHECK_MS));
    }
    // From now on the forwarder carries traffic, and a move or a change of rules must not wait.
    run.moveTo('network');
    return record(forwarding).then(() => done());
  }

  private async record(eip: ElasticIp, observed: ObservedForwarding): Promise<void> {
    if (
      observed.observedInstanceId === eip.observedInstanceId &&
      observed.statusReason === eip.statusReason
    )
      return;
    await this.db.unscoped(ElasticIp).update(eip.id, observed);
    if (observed.observedInstanceId && observed.observedInstanceId !== eip.observedInstanceId) {
      const metadata = { public_ip: eip.publicIp, instance_id: observed.observedInstanceId };
      await this.history.event('eip.associated', eip, metadata);
    }
    this.db.afterCommit(() => Object.assign(eip, observed));
  }
}

/**
 * These faults end when someone changes the host, so they are rechecked and not counted as
 * failures.
 */
function bindFault({ publicIp }: ElasticIp, error: unknown): string | undefined {
  const port = busyPortOf(error);
  if (port) return `Another program on the host uses port ${port} of ${publicIp}.`;
  if (!/(cannot|can't) assign requested address/.test(messageOf(error))) return undefined;
  return `The host does not have the address ${publicIp}. An operator must add it.`;
}
