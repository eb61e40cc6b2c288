import { randomUUID } from 'node:crypto';
import { Injectable } from '@nestjs/common';
import {
  ApiError,
  assertVersion,
  beingDeleted,
  currentActor,
  Database,
  References,
} from '#platform';
import type { ExpectedVersion, Page, PageQuery } from '#platform';
import { Ledger } from '#reconcile';
import type { Change } from '#reconcile';
import { History } from '#resources/history';
import { HostPorts, Placements, PortProbe } from '#resources/hosts';
import { Quotas } from '#resources/identity';
import { Addresses, VpcResidents, VpcsService } from '#resources/vpcs';
import type { CreateBalancerDto } from './load-balancer.dto.js';
import { BALANCER, LoadBalancer } from './load-balancer.entity.js';

const MAX_BALANCERS = 20;

@Injectable()
export class LoadBalancersService {
  constructor(
    residents: VpcResidents,
    private readonly db: Database,
    private readonly ledger: Ledger,
    private readonly quotas: Quotas,
    private readonly placements: Placements,
    private readonly hostPorts: HostPorts,
    private readonly probe: PortProbe,
    private readonly vpcs: VpcsService,
    private readonly addresses: Addresses,
    private readonly references: References,
    private readonly history: History,
  ) {
    residents.register({
      type: 'load balancer',
      list: async (vpcId) =>
        (await this.balancers.find({ vpcId })).map(({ id, name, deletedAt }) => ({
          id,
          name,
          isLeaving: deletedAt !== null,
        })),
      eviction: {
        permission: 'lb:delete',
        evict: async (id) => this.retire(await this.balancers.lock(id)),
      },
    });
  }

  private get balancers() {
    return this.db.owned(LoadBalancer, 'load balancer', 'LB_NOT_FOUND');
  }

  async create(request: CreateBalancerDto): Promise<Change<LoadBalancer>> {
    const id = randomUUID();
    const { name, port, protocol, algorithm, host_port: hostPort = port } = request;
    await this.quotas.lock();
    await this.balancers.assertRoom(MAX_BALANCERS);
    const place = await this.vpcs.place(request.vpc_id);
    const { hostId, obstacle } = await this.placements.reserve(
      { id, tenantId: currentActor().tenantId, kind: 'load balancer' },
      { on: place.vpc.hostId, ports: hostPort === 0 ? [] : [hostPort] },
    );
    const lb = await this.balancers.insert({
      id,
      name,
      port,
      protocol,
      algorithm,
      hostId,
      awaitsRoom: obstacle !== undefined,
      vpcId: place.vpc.id,
      privateIp: await this.addresses.allocate(place, id),
      healthCheck: request.health_check,
      drainSeconds: request.drain_seconds,
    });
    await this.hostPorts.reserve(hostId, id, [{ hostPort, containerPort: port }], 'host_port');
    if (hostPort !== 0 && (await this.probe.isKnownBusy(hostPort))) {
      const message = `Another program on the host uses port ${hostPort}. Choose another in host_port, or 0 for any.`;
      throw new ApiError('PORT_CONFLICT', message, { fields: { host_port: 'is taken' } });
    }
    await this.history.record('lb.create', lb, { name, port });
    return this.ledger.change(BALANCER, LoadBalancer, lb);
  }

  list(query: PageQuery): Promise<Page<LoadBalancer>> {
    return this.balancers.page(query);
  }

  get(ref: string): Promise<LoadBalancer> {
    return this.balancers.get(ref);
  }

  /** Locks it for a change to its targets, and counts that change. */
  async revise(ref: string, version?: ExpectedVersion): Promise<LoadBalancer> {
    const lb = await this.balancers.lock(ref);
    assertVersion(lb, version);
    if (!lb.deletedAt) return this.balancers.update(lb, { version: lb.version + 1 });
    throw beingDeleted('load balancer', lb.name);
  }

  async delete(ref: string, version?: ExpectedVersion): Promise<Change<LoadBalancer>> {
    const lb = await this.balancers.lock(ref);
    assertVersion(lb, version);
    await this.references.assertNone('load balancer', lb);
    return this.retire(lb);
  }

  private async retire(lb: LoadBalancer): Promise<Change<LoadBalancer>> {
    const deletedAt = lb.deletedAt ?? new Date();
    await this.balancers.update(lb, { deletedAt, statusReason: null, version: lb.version + 1 });
    await this.history.record('lb.delete', lb, { name: lb.name });
    return this.ledger.change(BALANCER, LoadBalancer, lb);
  }
}
