import { Injectable } from '@nestjs/common';
import { DomainsService, presentDomain } from '#resources/domains';
import { LoadBalancersService, presentBalancer } from '#resources/load-balancers';
import { presentVpc, VpcsService } from '#resources/vpcs';
import type { Clients } from './client.js';

/** VPCs, load balancers and domains. */
@Injectable()
export class NetworkClients {
  constructor(
    private readonly vpcs: VpcsService,
    private readonly balancers: LoadBalancersService,
    private readonly domains: DomainsService,
  ) {}

  readonly of = {
    Vpc: {
      get: async (ref) => presentVpc(await this.vpcs.get(ref)),
      create: (request) => this.vpcs.create(request),
      delete: (ref) => this.vpcs.delete(ref, false),
    },
    LoadBalancer: {
      get: async (ref) => {
        const lb = presentBalancer(await this.balancers.get(ref));
        return { ...lb, ...(lb.endpoint && { host_port: lb.endpoint.split(':').at(-1) }) };
      },
      create: (request) => this.balancers.create(request),
      delete: (ref) => this.balancers.delete(ref, undefined),
    },
    Domain: {
      get: async (ref) => {
        const domain = presentDomain(await this.domains.get(ref));
        return { ...domain, endpoint: domain.url };
      },
      create: (request) => this.domains.create(request),
      update: (ref, request) => this.domains.update(ref, request),
      delete: (ref) => this.domains.delete(ref),
    },
  } satisfies Clients;
}
