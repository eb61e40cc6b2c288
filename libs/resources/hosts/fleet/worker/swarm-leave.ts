import { Inject, Injectable } from '@nestjs/common';
import { HostSwarm } from '#drivers';
import { Database, databaseNow, log, onHost, quote, SECOND_MS, WORKER_SETTINGS } from '#platform';
import type { WorkerSettings } from '#platform';
import { blocked, gone } from '#reconcile';
import type { Outcome } from '#reconcile';
import { OrphansService } from '../../orphans/orphans.service.js';
import { Host, isAnswering, isMember } from '../host.entity.js';
import { HostCleanup } from './host-cleanup.js';
import { managerOf, MembershipRecorder } from './membership-recorder.js';
import type { MembershipContext } from './membership-recorder.js';
import { mayLeave, otherMembersOf } from './swarm-rules.js';

const SOON_MS = SECOND_MS / 2;
const NOW = () => 'now()';

/** Takes a host out of the Swarm, because it is lost or is being removed. */
@Injectable()
export class SwarmLeave {
  constructor(
    @Inject(WORKER_SETTINGS) private readonly settings: WorkerSettings,
    private readonly db: Database,
    private readonly swarm: HostSwarm,
    private readonly cleanup: HostCleanup,
    private readonly orphans: OrphansService,
    private readonly recorder: MembershipRecorder,
  ) {}

  /**
   * A host that is not answering is given up only if the Swarm also reports it down. That needs a
   * majority of the managers, so workers that are themselves cut off give up no host.
   */
  async decideIfLost(
    context: MembershipContext,
    nodeId: string,
    silentSince: Date,
  ): Promise<Outcome> {
    const { name } = context.host;
    const { CLOUDYARD_HOST_LOST_SECONDS: seconds } = this.settings;
    const leftMs = silentSince.getTime() + seconds * SECOND_MS - databaseNow().getTime();
    if (leftMs > 0) return blocked(leftMs, `It is given up after ${seconds} s of this.`);
    const node = await onHost(managerOf(context).id, () => this.swarm.node(nodeId));
    if (node && !node.isDown) {
      return blocked(
        SECOND_MS,
        'The other hosts have not missed it, so nothing on it is replaced.',
      );
    }
    await this.recorder.record(context, { fencedAt: NOW, isManager: false });
    log.warn({ host: name }, 'a host is given up');
    return blocked(SOON_MS, 'It is being shut out.');
  }

  /**
   * No workload is replaced until every other host drops this host's packets, and Swarm has freed
   * its addresses.
   */
  async fence(context: MembershipContext): Promise<Outcome> {
    const { host, hosts } = context;
    const open = otherMembersOf(host, hosts).find(
      ({ peers }) => peers === null || (host.address !== null && peers.includes(host.address)),
    );
    if (open) return blocked(SOON_MS, `The firewall of ${quote(open.name)} is being closed to it.`);
    if (!(await this.evict(context)))
      return blocked(SOON_MS, 'It is being taken out of the Swarm.');
    await this.recorder.record(context, { lostAt: NOW, nodeId: null });
    log.warn({ host: host.name }, 'a host is lost, and what was on it is being replaced');
    return blocked(0, 'It is shut out.');
  }

  /** A host that is not answering is not cleaned up, and only its records are deleted. */
  async remove(context: MembershipContext): Promise<Outcome> {
    const { host, hosts } = context;
    const hasOtherManager = hosts.some((it) => it !== host && it.isManager && isAnswering(it));
    if (host.nodeId && !hasOtherManager)
      return blocked(SOON_MS, 'Another host is becoming a manager.');
    const isOurs = isMember(host, hosts) || host.peers !== null;
    const canClean = isOurs && !host.silentSince && host.seenAt !== null;
    if (canClean) await this.cleanup.removeContainers(host);
    if (!(await this.evict(context)))
      return blocked(SOON_MS, 'It is being taken out of the Swarm.');
    if (canClean) {
      const membership = await this.swarm.membership();
      if (membership.isMember && mayLeave(host, hosts, membership)) await this.swarm.leave();
      await this.cleanup.restoreNetwork(host);
    }
    return gone(async () => {
      await this.orphans.record(host, []);
      await this.db.unscoped(Host).delete(host.id);
      await this.recorder.requestWorkOnOthers(context);
    });
  }

  private async evict(context: MembershipContext): Promise<boolean> {
    const { nodeId } = context.host;
    return !nodeId || onHost(managerOf(context).id, () => this.swarm.evict(nodeId));
  }
}
