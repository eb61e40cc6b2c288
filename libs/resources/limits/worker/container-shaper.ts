import { Inject, Injectable } from '@nestjs/common';
import { Containers, nameOf, TrafficShaper } from '#drivers';
import type { ContainerState, Owner } from '#drivers';
import { currentHostId, Handles, SETTINGS } from '#platform';
import type { Settings } from '#platform';
import { CONTAINER_STARTED, HostsService, KnownHosts } from '#resources/hosts';
import type { HostWarning } from '#resources/hosts';
import { NetworkLimits } from '../limits.js';
import { isShapedByLeader } from './container-kinds.js';
import { canLimitNetwork } from './limit-warnings.js';

/** Gives each container that has an instance type the bandwidth of the types. */
@Injectable()
export class ContainerShaper extends NetworkLimits {
  /** The hosts on which a container may lack its limit, until `NetworkSweepTask` has been there. */
  readonly hostsToSweep = new Set<string>();
  /** The leader's work on each container, by name. Setting a limit takes several requests. */
  private readonly underWay = new Map<string, Promise<unknown>>();

  constructor(
    @Inject(SETTINGS) private readonly settings: Settings,
    private readonly known: KnownHosts,
    private readonly hosts: HostsService,
    private readonly containers: Containers,
    private readonly shaper: TrafficShaper,
  ) {
    super();
  }

  async enforce(container: Pick<ContainerState, 'id' | 'pid'>) {
    const { CLOUDYARD_NETWORK_MBPS: wanted } = this.settings;
    // The end of a warning prompts one run, which the cached rows might be too old for.
    const isAble = ({ id, limitWarnings }: { id: string; limitWarnings: HostWarning[] }) =>
      id !== currentHostId() || canLimitNetwork(limitWarnings);
    if (!this.known.all.every(isAble) && !(await this.hosts.all()).every(isAble))
      return { shouldRetry: false };

    const shaping = await this.shaper.limit(container, wanted);
    if (shaping.is !== 'observed')
      return { shouldRetry: shaping.is === 'unanswered' && wanted > 0 };
    return { mbps: shaping.mbps || undefined, shouldRetry: shaping.mbps !== wanted };
  }

  @Handles(CONTAINER_STARTED)
  async shape(owner: Owner): Promise<void> {
    if (!isShapedByLeader(owner)) return;
    const name = nameOf(owner);
    const shaped = Promise.allSettled([this.underWay.get(name)]).then(() => this.shapeNow(name));
    this.underWay.set(name, shaped);
    await shaped.finally(() => {
      if (this.underWay.get(name) === shaped) this.underWay.delete(name);
    });
  }

  private async shapeNow(name: string): Promise<void> {
    let isDone = false;
    try {
      const container = await this.containers.inspect(name);
      isDone = !container?.pid || !(await this.enforce(container)).shouldRetry;
    } finally {
      if (!isDone) this.hostsToSweep.add(currentHostId());
    }
  }
}
