import { hash } from 'node:crypto';
import { Injectable } from '@nestjs/common';
import type { FloatingSpec, ForwardedPort } from '#drivers';
import { Host } from '../../fleet/host.entity.js';
import { EVERY_ADDRESS, isLoopback, KnownHosts } from '../../fleet/known-hosts.js';
import { HostPorts } from '../../ports/host-ports.js';
import { HostPortsStore } from '../../ports/host-ports.store.js';
import { FloatingAddress } from '../floating-address.entity.js';
import { FloatingAddressesStore } from '../floating-addresses.store.js';

/** What all hosts' configurations are made from. */
export interface FloatingPlan {
  hosts: Host[];
  addresses: FloatingAddress[];
  /** Changes whenever a port is reserved, released or moved. */
  portsDigest: string;
  ingressPorts: number[];
}

/** Works out what each host's keepalived and proxy are to be given. */
@Injectable()
export class FloatingPlans {
  constructor(
    private readonly known: KnownHosts,
    private readonly addresses: FloatingAddressesStore,
    private readonly ports: HostPortsStore,
    private readonly hostPorts: HostPorts,
  ) {}

  async read(hosts: Host[]): Promise<FloatingPlan> {
    return {
      hosts,
      addresses: await this.addresses.all(),
      portsDigest: await this.ports.digest(),
      ingressPorts: await this.hostPorts.ofIngress(),
    };
  }

  /**
   * A lost host stays among the peers. If it returned and heard from nobody, it would keep every
   * address beside that address's real holder.
   */
  specFor(
    { id }: Host,
    address: string,
    { hosts, addresses, ingressPorts }: FloatingPlan,
  ): FloatingSpec {
    const { address: publishAddress } = this.known.publishing(id);
    return {
      address,
      peers: hosts.flatMap((other) => (other.id === id ? [] : (other.address ?? []))),
      publishAddress: publishAddress === EVERY_ADDRESS ? address : publishAddress,
      ingressPorts,
      addresses: addresses.map((it) => ({
        address: it.address,
        routerId: it.routerId,
        forwardsPorts: it.forwardsPorts,
      })),
    };
  }

  digestFor(host: Host, address: string, plan: FloatingPlan): string {
    const exposed = this.exposedHostsOf(plan).map(({ id }) => id);
    const parts = [this.specFor(host, address, plan), exposed, plan.portsDigest];
    return hash('sha256', JSON.stringify(parts));
  }

  async forwardedPorts(plan: FloatingPlan): Promise<ForwardedPort[]> {
    if (!plan.addresses.some(({ forwardsPorts }) => forwardsPorts)) return [];
    const addressById = new Map(this.exposedHostsOf(plan).map(({ id, address }) => [id, address]));
    return (await this.ports.all()).flatMap(({ hostId, hostPort: port }) => {
      const hostAddress = addressById.get(hostId);
      return hostAddress ? [{ port, hostAddress }] : [];
    });
  }

  /** A port that is published on loopback is meant for its own host, and stays there. */
  private exposedHostsOf({ hosts }: FloatingPlan): Host[] {
    return hosts.filter(({ id }) => !isLoopback(this.known.publishing(id).address));
  }
}
