import { Injectable } from '@nestjs/common';
import { Firewall, ForeignSwarm, HostSwarm } from '#drivers';
import type { SwarmMembership } from '#drivers';
import { log, onHost, quote, SECOND_MS } from '#platform';
import { blocked, done, Ledger, withReason } from '#reconcile';
import type { Outcome } from '#reconcile';
import { GarbageCollector } from '../../orphans/worker/garbage-collector.js';
import { RELAY } from '../../relay/api-address.entity.js';
import { encryptionObstacleOf } from '../../tunnel/tunnel-state.js';
import {
  haveSwarm,
  HOST,
  isAnswering,
  MEMBERSHIP,
  SWEEP,
  SYSTEM_IMAGES,
  workOn,
} from '../host.entity.js';
import { NFTABLES_BACKEND } from './host-features.js';
import { managerOf, MembershipRecorder } from './membership-recorder.js';
import type { MembershipContext } from './membership-recorder.js';
import { addressOf, mayLeave, otherMembersOf, peersOf, roleOf } from './swarm-rules.js';

const SOON_MS = SECOND_MS / 2;
const RECHECK_MS = 15 * SECOND_MS;
const JOINING = 'It is joining the others.';
const FOREIGN = 'Its engine is in a Swarm that is not ours. Take it out with "docker swarm leave".';

/** Joins a host that is answering to the Swarm, and keeps it there. */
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
    if (host.warnings.some(({ code }) => code === NFTABLES_BACKEND.code)) {
      return blocked(RECHECK_MS, `${NFTABLES_BACKEND.problem} ${NFTABLES_BACKEND.remedy}`);
    }
    const membership = await this.swarm.membership();
    if (!haveSwarm(hosts)) return this.initSwarm(context, address, membership);
    if (membership.isMember) return this.confirmJoined(context, membership);
    if (!host.peers) return this.openFirewall(context);

    const closed = otherMembersOf(host, hosts).find(
      (member) => isAnswering(member) && !member.peers?.includes(address),
    );
    if (closed) return blocked(SOON_MS, `The firewall of ${quote(closed.name)} is being opened.`);
    const unencrypted = encryptionObstacleOf(host, otherMembersOf(host, hosts));
    if (unencrypted) return blocked(SOON_MS, unencrypted);
    const manager = managerOf(context);
    const token = await onHost(manager.id, () => this.swarm.joinToken());
    await this.swarm.join(address, addressOf(manager), token);
    return blocked(0, JOINING);
  }

  /**
   * Removes the host's replaced containers while it is still fenced. The host then joins as if it
   * were new.
   */
  async readmit(context: MembershipContext): Promise<Outcome> {
    await this.collector.removeReplaced();
    await this.leave(context, await this.swarm.membership());
    await this.recorder.record(context, { fencedAt: null });
    log.info({ host: context.host.name }, 'a lost host is back, and has been cleared');
    return blocked(0, JOINING);
  }

  /**
   * Checks that a member is still in the Swarm, and has the role that the number of hosts calls
   * for.
   */
  async reconcileMember(context: MembershipContext, nodeId: string): Promise<Outcome> {
    const { host, hosts } = context;
    const onManager = <T>(work: () => Promise<T>) => onHost(managerOf(context).id, work);
    const membership = await this.swarm.membership();
    const node = await onManager(() => this.swarm.node(nodeId));
    if (!node || !membership.isMember || (membership.nodeId ?? nodeId) !== nodeId) {
      if (await onManager(() => this.swarm.evict(nodeId))) {
        await this.recorder.record(context, { nodeId: null, isManager: false });
      }
      return blocked(SOON_MS, 'It has been taken out of the Swarm, and joins again.');
    }

    const role = roleOf(host, hosts);
    if (node.role !== role) await onManager(() => this.swarm.setRole(nodeId, role));
    const isManager = role === 'manager' && (node.isManaging || host.isManager);
    if (isManager !== host.isManager) await this.recorder.record(context, { isManager });
    if (role === 'manager' && !isManager) return blocked(SOON_MS, 'It is becoming a manager.');
    return host.peers ? done(RECHECK_MS) : blocked(SOON_MS, JOINING);
  }

  private async initSwarm(
    context: MembershipContext,
    address: string,
    { isMember, nodeId, managerAddresses }: SwarmMembership,
  ) {
    const { host } = context;
    const [first] = context.hosts;
    if (first && host !== first) {
      const why = first.statusReason ?? first.membershipReason;
      return blocked(SOON_MS, withReason(`Waiting for the first host, ${quote(first.name)}.`, why));
    }
    if (!isMember) await this.swarm.init(address, { kind: HOST.name, id: host.id });
    else if (!managerAddresses.includes(address) || !(await this.swarm.isOurs())) {
      throw new ForeignSwarm(FOREIGN);
    } else await this.recorder.record(context, { nodeId, isManager: true });
    return blocked(0, JOINING);
  }

  /** The host has been seen to be in no Swarm, so any Swarm that it is found in from now on is ours. */
  private async openFirewall(context: MembershipContext): Promise<Outcome> {
    const peers = peersOf(context.host, context.hosts);
    await this.firewall.enforce({ id: context.host.id, work: MEMBERSHIP.name }, peers);
    await this.recorder.record(context, { peers });
    return blocked(0, JOINING);
  }

  /** For a host whose engine reports that it is in a Swarm. */
  private async confirmJoined(context: MembershipContext, membership: SwarmMembership) {
    const { run, host, hosts } = context;
    const { nodeId } = membership;
    const sameEngine = nodeId && hosts.find((it) => it.nodeId === nodeId);
    if (sameEngine)
      throw new ForeignSwarm(`It is the same engine as ${quote(sameEngine.name)}. Remove it.`);
    const node = nodeId && (await onHost(managerOf(context).id, () => this.swarm.node(nodeId)));
    if (node && node.isReady) {
      await this.recorder.record(context, { nodeId, lostAt: null });
      await run.write(() => this.ledger.requestAll(workOn(host, RELAY, SWEEP, SYSTEM_IMAGES)));
      log.info({ host: host.name }, 'a host has joined');
      return blocked(0, JOINING);
    }
    if (node && !node.isDown) return blocked(SOON_MS, JOINING);
    // A failed join is retried by the engine in the background, and blocks any other join.
    await this.leave(context, membership);
    return blocked(SOON_MS, 'It has not been let in. Are ports 2377, 7946 and 4789 open?');
  }

  private async leave(
    { host, hosts }: MembershipContext,
    membership: SwarmMembership,
  ): Promise<void> {
    if (!membership.isMember) return;
    if (!mayLeave(host, hosts, membership)) throw new ForeignSwarm(FOREIGN);
    await this.swarm.leave();
  }
}
