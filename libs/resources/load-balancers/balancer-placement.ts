import { Injectable } from '@nestjs/common';
import { ApiError, currentActor } from '#platform';
import { HostPorts, Placements, PortProbe } from '#resources/hosts';
import { DnsNames } from '#resources/instances';
import { Addresses } from '#resources/vpcs';
import type { NetworkLocation } from '#resources/vpcs';
import type { CreateBalancerDto } from './load-balancer.dto.js';
import { LoadBalancer } from './load-balancer.entity.js';

/** Reserves a new balancer's host and its port there, and its address. A `hostPort` of 0 asks for any port. */
@Injectable()
export class BalancerPlacement {
  constructor(
    private readonly placements: Placements,
    private readonly hostPorts: HostPorts,
    private readonly probe: PortProbe,
    private readonly addresses: Addresses,
    private readonly dnsNames: DnsNames,
  ) {}

  /** @param vpcHostId the VPC's only host, unless the VPC spans all. */
  async reserveHost(
    id: string,
    vpcHostId: string | null,
    hostPort: number,
  ): Promise<Pick<LoadBalancer, 'hostId' | 'awaitsCapacity'>> {
    const { hostId, obstacle } = await this.placements.reserve(
      { id, tenantId: currentActor().tenantId, kind: 'load balancer' },
      { on: vpcHostId, ports: hostPort === 0 ? [] : [hostPort] },
    );
    return { hostId, awaitsCapacity: obstacle !== undefined };
  }

  async reserveInVpc(
    id: string,
    location: NetworkLocation,
    request: CreateBalancerDto,
  ): Promise<Pick<LoadBalancer, 'vpcId' | 'privateIp' | 'dnsName'>> {
    const vpcId = location.vpc.id;
    const privateIp = await this.addresses.allocate(location, id);
    return { vpcId, privateIp, dnsName: await this.dnsNames.choose(vpcId, request) };
  }

  async reservePort({ id, hostId, port }: LoadBalancer, hostPort: number): Promise<void> {
    await this.hostPorts.reserve(hostId, id, [{ hostPort, containerPort: port }], 'host_port');
    if (hostPort !== 0 && (await this.probe.isKnownBusy(hostPort))) {
      const message = `Another program on the host uses port ${hostPort}. Choose another in host_port, or 0 for any.`;
      throw new ApiError('PORT_CONFLICT', message, { fields: { host_port: 'is taken' } });
    }
  }
}
