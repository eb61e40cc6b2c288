import { Injectable } from '@nestjs/common';
import { BootPlugins, Firewall, FloatingDaemons, Tunnels } from '#drivers';
import { GarbageCollector } from '../../orphans/worker/garbage-collector.js';
import { floatingOwnerOf, Host, MEMBERSHIP, tunnelOwnerOf } from '../host.entity.js';

/** Takes all that is Cloudyard's off the current host, which is being removed. */
@Injectable()
export class HostCleanup {
  constructor(
    private readonly collector: GarbageCollector,
    private readonly floating: FloatingDaemons,
    private readonly tunnels: Tunnels,
    private readonly bootPlugins: BootPlugins,
    private readonly firewall: Firewall,
  ) {}

  /** The floating addresses are handed over first, since the other containers are simply killed. */
  async removeContainers(host: Host): Promise<void> {
    if (host.floating) await this.floating.remove(floatingOwnerOf(host), host.floating.addresses);
    await this.collector.removeReplaced({ isHostRemoved: true });
  }

  /** Call this only once the host has left the Swarm, whose ports the firewall guards. */
  async restoreNetwork(host: Host): Promise<void> {
    if (host.tunnel) await this.tunnels.remove(tunnelOwnerOf(host));
    await this.bootPlugins.removeAll();
    await this.firewall.remove({ id: host.id, work: MEMBERSHIP.name });
  }
}
