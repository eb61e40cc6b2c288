import { Injectable } from '@nestjs/common';
import { Firewall, ForeignSwarm, HostSwarm } from '#drivers';
import type { SwarmStanding } from '#drivers';
import { log, onHost, quote, SECOND_MS } from '#platform';
import { blocked, done, Ledger } from '#reconcile';
import type { Outcome } from '#reconcile';
import { RELAY } from '../api-address.entity.js';
import { haveSwarm, HOST, IMAGES, isAnswering, MEMBERSHIP, SWEEP, workOn } from '../host.entity.js';
import { Leftovers } from './leftovers.js';
import { managerOf, Roll } from './roll.js';
import type { Scene } from './roll.js';
import { fellowsOf, mayLeave, peersOf, roleOf } from './swarm-rules.js';

const SOON_MS = SECOND_MS / 2;
const RECHECK_MS = 15 * SECOND_MS;
const JOINING = 'It is joining the others.';
const FOREIGN = 'Its engine is in a Swarm that is not ours. Take it out with "docker swarm leave".';

/** The way into the hosts' Swarm, for a host that is answering. */
@Injectable()
export class Admissions {
  constructor(
    private readonly ledger: Ledger,
    private readonly swarm: HostSwarm,
    private readonly firewall: Firewall,
    private readonly leftovers: Leftovers,
    private readonly roll: Roll,
  ) {}

  async admit(scene: Scene): Promise<Outcome> {
    const { host, hosts } = scene;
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
    const standing = await this.swarm.standing();
    if (!haveSwarm(hosts)) return this.found(scene, address, standing);
    if (standing.isIn) return this.confirm(scene, standing);
    if (!host.peers) return this.claim(scene);

    const closed = fellowsOf(host, hosts).find(
      (fellow) => isAnswering(fellow) && !fellow.peers?.includes(address),
    );
    if (closed) return blocked(SOON_MS, `The firewall of ${quote(closed.name)} is being opened.`);
    const manager = managerOf(scene);
    const token = await onHost(manager.id, () => this.swarm.joinToken());
    await this.swarm.join(address, manager.address ?? '', token);
    return blocked(0, JOINING);
  }

  /** What was replaced goes while the others still drop its packets. It then joins as if new. */
  async readmit(scene: Scene): Promise<Outcome> {
    await this.leftovers.clearReplaced();
    await this.leave(scene, await this.swarm.standing());
    await this.roll.note(scene, { shutOutAt: null });
    log.info({ host: scene.host.name }, 'a lost host is back, and has been cleared');
    return blocked(0, JOINING);
  }

  /** Sees that a member is still in, and has the role that the number of hosts calls for. */
  async keep(scene: Scene, nodeId: string): Promise<Outcome> {
    const { host, hosts } = scene;
    const onManager = <T>(work: () => Promise<T>) => onHost(managerOf(scene).id, work);
    const standing = await this.swarm.standing();
    const node = await onManager(() => this.swarm.node(nodeId));
    if (!node || !standing.isIn || (standing.nodeId ?? nodeId) !== nodeId) {
      if (await onManager(() => this.swarm.evict(nodeId))) {
        await this.roll.note(scene, { nodeId: null, isManager: false });
      }
      return blocked(SOON_MS, 'It has been taken out of the Swarm, and joins again.');
    }

    const role = roleOf(host, hosts);
    if (node.role !== role) await onManager(() => this.swarm.setRole(nodeId, role));
    const isManager = role === 'manager' && (node.isManaging || host.isManager);
    if (isManager !== host.isManager) await this.roll.note(scene, { isManager });
    if (role === 'manager' && !isManager) return blocked(SOON_MS, 'It is becoming a manager.');
    return host.peers ? done(RECHECK_MS) : blocked(SOON_MS, JOINING);
  }

  private async found(
    scene: Scene,
    address: string,
    { isIn, nodeId, managerAddresses }: SwarmStanding,
  ) {
    const { host } = scene;
    const [first] = scene.hosts;
    if (first && host !== first) {
      const why = first.statusReason ?? first.membershipReason ?? '';
      return blocked(SOON_MS, `Waiting for the first host, ${quote(first.name)}. ${why}`);
    }
    if (!isIn) await this.swarm.found(address, { kind: HOST.name, id: host.id });
    else if (!managerAddresses.includes(address) || !(await this.swarm.isOurs())) {
      throw new ForeignSwarm(FOREIGN);
    } else await this.roll.note(scene, { nodeId, isManager: true });
    return blocked(0, JOINING);
  }

  /** It has been seen to be in no Swarm, so any that it is found in from now on is ours. */
  private async claim(scene: Scene): Promise<Outcome> {
    const peers = peersOf(scene.host, scene.hosts);
    await this.firewall.enforce({ id: scene.host.id, work: MEMBERSHIP.name }, peers);
    await this.roll.note(scene, { peers });
    return blocked(0, JOINING);
  }

  /** Its engine says that it is in a Swarm. */
  private async confirm(scene: Scene, standing: SwarmStanding) {
    const { run, host, hosts } = scene;
    const { nodeId } = standing;
    const twin = nodeId && hosts.find((it) => it.nodeId === nodeId);
    if (twin) throw new ForeignSwarm(`It is the same engine as ${quote(twin.name)}. Remove it.`);
    const node = nodeId && (await onHost(managerOf(scene).id, () => this.swarm.node(nodeId)));
    if (node && node.isReady) {
      await this.roll.note(scene, { nodeId, lostAt: null });
      await run.write(() => this.ledger.requestAll(workOn(host, RELAY, SWEEP, IMAGES)));
      log.info({ host: host.name }, 'a host has joined');
      return blocked(0, JOINING);
    }
    if (node && !node.isDown) return blocked(SOON_MS, JOINING);
    // A join that fails goes on in the background, and keeps another from being tried.
    await this.leave(scene, standing);
    return blocked(SOON_MS, 'It has not been let in. Are ports 2377, 7946 and 4789 open?');
  }

  private async leave({ host, hosts }: Scene, standing: SwarmStanding): Promise<void> {
    if (!standing.isIn) return;
    if (!mayLeave(host, hosts, standing)) throw new ForeignSwarm(FOREIGN);
    await this.swarm.leave();
  }
}
