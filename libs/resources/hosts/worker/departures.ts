import { Inject, Injectable } from '@nestjs/common';
import { Firewall, HostSwarm } from '#drivers';
import { databaseNow, Database, log, onHost, quote, SECOND_MS, WORKER_SETTINGS } from '#platform';
import type { WorkerSettings } from '#platform';
import { blocked, gone } from '#reconcile';
import type { Outcome } from '#reconcile';
import { Host, isAnswering, isMember, MEMBERSHIP } from '../host.entity.js';
import { Strays } from '../strays.js';
import { Leftovers } from './leftovers.js';
import { managerOf, Roll } from './roll.js';
import type { Scene } from './roll.js';
import { fellowsOf, mayLeave } from './swarm-rules.js';

const SOON_MS = SECOND_MS / 2;
const NOW = () => 'now()';

/** The ways out of the hosts' Swarm: being lost, and being removed. */
@Injectable()
export class Departures {
  constructor(
    @Inject(WORKER_SETTINGS) private readonly settings: WorkerSettings,
    private readonly db: Database,
    private readonly swarm: HostSwarm,
    private readonly firewall: Firewall,
    private readonly leftovers: Leftovers,
    private readonly strays: Strays,
    private readonly roll: Roll,
  ) {}

  /**
   * A silent host is given up only if the Swarm misses it too. That needs a majority of the
   * managers, so workers that are themselves cut off give up nobody.
   */
  async judge(scene: Scene, silentSince: Date): Promise<Outcome> {
    const { name, nodeId } = scene.host;
    const { CLOUDYARD_HOST_LOST_SECONDS: seconds } = this.settings;
    const leftMs = silentSince.getTime() + seconds * SECOND_MS - databaseNow().getTime();
    if (leftMs > 0) return blocked(leftMs, `It is given up after ${seconds} s of this.`);
    const node = await onHost(managerOf(scene).id, () => this.swarm.node(nodeId ?? ''));
    if (node && !node.isDown) {
      return blocked(
        SECOND_MS,
        'The other hosts have not missed it, so nothing on it is replaced.',
      );
    }
    await this.roll.note(scene, { shutOutAt: NOW, isManager: false });
    log.warn({ host: name }, 'a host is given up');
    return blocked(SOON_MS, 'It is being shut out.');
  }

  /** Nothing is replaced until no other host hears it, and Swarm has freed its addresses. */
  async shutOut(scene: Scene): Promise<Outcome> {
    const { host, hosts } = scene;
    const open = fellowsOf(host, hosts).find(
      (it) => it.peers?.includes(host.address ?? '') ?? true,
    );
    if (open) return blocked(SOON_MS, `The firewall of ${quote(open.name)} is being closed to it.`);
    if (!(await this.evict(scene))) return blocked(SOON_MS, 'It is being taken out of the Swarm.');
    await this.roll.note(scene, { lostAt: NOW, nodeId: null });
    log.warn({ host: host.name }, 'a host is lost, and what was on it is being replaced');
    return blocked(0, 'It is shut out.');
  }

  /** One that is not answering is only forgotten. */
  async remove(scene: Scene): Promise<Outcome> {
    const { host, hosts } = scene;
    const hasHeir = hosts.some((it) => it !== host && it.isManager && isAnswering(it));
    if (host.nodeId && !hasHeir) return blocked(SOON_MS, 'Another host is becoming a manager.');
    const isOurs = isMember(host, hosts) || host.peers !== null;
    const canClean = isOurs && !host.silentSince && host.seenAt !== null;
    if (canClean) await this.leftovers.clearReplaced({ isLastCall: true });
    if (!(await this.evict(scene))) return blocked(SOON_MS, 'It is being taken out of the Swarm.');
    if (canClean) {
      const standing = await this.swarm.standing();
      if (standing.isIn && mayLeave(host, hosts, standing)) await this.swarm.leave();
      await this.firewall.lift({ id: host.id, work: MEMBERSHIP.name });
    }
    return gone(async () => {
      await this.strays.record(host, []);
      await this.db.unscoped(Host).delete(host.id);
      await this.roll.tellOthers(scene);
    });
  }

  private async evict(scene: Scene): Promise<boolean> {
    const { nodeId } = scene.host;
    return !nodeId || onHost(managerOf(scene).id, () => this.swarm.evict(nodeId));
  }
}
