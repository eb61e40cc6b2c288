import { Injectable } from '@nestjs/common';
import { Firewall, ForeignSwarm, HostSwarm } from '#drivers';
import type { SwarmMembership } from '#drivers';
import { log, onHost, quote, SECOND_MS } from '#platform';
import { blocked, done, Ledger } from '#reconcile';
import type { Outcome } from '#reconcile';
import { RELAY } from '../../relay/api-address.entity.js';
import { haveSwarm, HOST, IMAGES, isAnswering, MEMBERSHIP, SWEEP, workOn } from '../host.entity.js';
import { GarbageCollector } from '../../orphans/worker/garbage-collector.js';
import { managerOf, MembershipRecorder } from './membership-recorder.js';
import type { MembershipContext } from './membership-recorder.js';
import { fellowsOf, mayLeave, peersOf, roleOf } from './swarm-rules.js';

const SOON_MS = SECOND_MS / 2;
const RECHECK_MS = 15 * SECOND_MS;
const JOINING = 'It is joining the others.';
const FOREIGN = 'Its engine is in a Swarm that is not ours. Take it out with "docker swarm leave".';

/** The way into the hosts' Swarm, for a host that is answering. */
@Injectable()
export class SwarmJoin {
  constructor(
    private readonly ledger: Ledger,
    private readonly swarm: HostSwarm,
    private readonly firewall: Firewall,
    private readonly collector: GarbageCollector,
    private readonly recorder: MembershipRecorder,
  ) {}

  async admit(context: MembershipContext): Promise<Outcome> {
    const { host, hosts } = context;
    const { address } = host;
    if (!address) return blocked(RECHECK_MS, 'It needs an address.');
    if (!host.hasImages && host !== hosts[0]) {
      return blocked(SOON_MS, 'It is being given the system images.');
    }
    if (host.status !== 'ready')
      return blocked(SOON_MS, host.statusReason ?? 'It is being surveyed.');
    if (!host.routes.includes(`${address}/32`)) {
      return blocked(RECHECK_MS, `${address} is no address of this host. Correct that with PATCH.`);
    }
    const standing = await this.swarm.membership();
    if (!haveSwarm(hosts)) return this.found(context, address, standing);
    if (standing.isMember) return this.confirm(context, standing);
    if (!host.peers) return this.claim(context);

    const closed = fellowsOf(host, hosts).find(
      (fellow) => isAnswering(fellow) && !fellow.peers?.includes(address),
    );
    if (closed) return blocked(SOON_MS, `The firewall of ${quote(closed.name)} is being opened.`);
    const manager = managerOf(context);
    const token = await onHost(manager.id, () => this.swarm.joinToken());
    await this.swarm.join(address, manager.address ?? '', token);
    return blocked(0, JOINING);
  }

  /** What was replaced goes while the others still drop its packets. It then joins as if new. */
  async readmit(context: MembershipContext): Promise<Outcome> {
    await this.collector.clearReplaced();
    await this.leave(context, await this.swarm.membership());
    await this.recorder.note(context, { shutOutAt: null });
    log.info({ host: context.host.name }, 'a lost host is back, and has been cleared');
    return blocked(0, JOINING);
  }

  /** Sees that a member is still in, and has the role that the number of hosts calls for. */
  async keep(context: MembershipContext, nodeId: string): Promise<Outcome> {
    const { host, hosts } = context;
    const onManager = <T>(work: () => Promise<T>) => onHost(managerOf(context).id, work);
    const standing = await this.swarm.membership();
    const node = await onManager(() => this.swarm.node(nodeId));
    if (!node || !standing.isMember || (standing.nodeId ?? nodeId) !== nodeId) {
      if (await onManager(() => this.swarm.evict(nodeId))) {
        await this.recorder.note(context, { nodeId: null, isManager: false });
      }
      return blocked(SOON_MS, 'It has been taken out of the Swarm, and joins again.');
    }

    const role = roleOf(host, hosts);
    if (node.role !== role) await onManager(() => this.swarm.setRole(nodeId, role));
    const isManager = role === 'manager' && (node.isManaging || host.isManager);
    if (isManager !== host.isManager) await this.recorder.note(context, { isManager });
    if (role === 'manager' && !isManager) return blocked(SOON_MS, 'It is becoming a manager.');
    return host.peers ? done(RECHECK_MS) : blocked(SOON_MS, JOINING);
  }

  private async found(
    context: MembershipContext,
    address: string,
    { isMember, nodeId, managerAddresses }: SwarmMembership,
  ) {
    const { host } = context;
    const [first] = context.hosts;
    if (first && host !== first) {
      const why = first.statusReason ?? first.membershipReason ?? '';
      return blocked(SOON_MS, `Waiting for the first host, ${quote(first.name)}. ${why}`);
    }
    if (!isMember) await this.swarm.init(address, { kind: HOST.name, id: host.id });
    else if (!managerAddresses.includes(address) || !(await this.swarm.isOurs())) {
      throw new ForeignSwarm(FOREIGN);
    } else await this.recorder.note(context, { nodeId, isManager: true });
    return blocked(0, JOINING);
  }

  /** It has been seen to be in no Swarm, so any that it is found in from now on is ours. */
  private async claim(context: MembershipContext): Promise<Outcome> {
    const peers = peersOf(context.host, context.hosts);
    await this.firewall.enforce({ id: context.host.id, work: MEMBERSHIP.name }, peers);
    await this.recorder.note(context, { peers });
    return blocked(0, JOINING);
  }

  /** Its engine says that it is in a Swarm. */
  private async confirm(context: MembershipContext, standing: SwarmMembership) {
    const { run, host, hosts } = context;
    const { nodeId } = standing;
    const twin = nodeId && hosts.find((it) => it.nodeId === nodeId);
    if (twin) throw new ForeignSwarm(`It is the same engine as ${quote(twin.name)}. Remove it.`);
    const node = nodeId && (await onHost(managerOf(context).id, () => this.swarm.node(nodeId)));
    if (node && node.isReady) {
      await this.recorder.note(context, { nodeId, lostAt: null });
      await run.write(() => this.ledger.requestAll(workOn(host, RELAY, SWEEP, IMAGES)));
      log.info({ host: host.name }, 'a host has joined');
      return blocked(0, JOINING);
    }
    if (node && !node.isDown) return blocked(SOON_MS, JOINING);
    // A join that fails goes on in the background, and keeps another from being tried.
    await this.leave(context, standing);
    return blocked(SOON_MS, 'It has not been let in. Are ports 2377, 7946 and 4789 open?');
  }

  private async leave(
    { host, hosts }: MembershipContext,
    standing: SwarmMembership,
  ): Promise<void> {
    if (!standing.isMember) return;
    if (!mayLeave(host, hosts, standing)) throw new ForeignSwarm(FOREIGN);
    await this.swarm.leave();
  }
}
