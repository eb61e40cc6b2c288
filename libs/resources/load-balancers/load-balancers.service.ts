import { randomUUID } from 'node:crypto';
import { Injectable } from '@nestjs/common';
import {
  ApiError,
  assertPermitted,
  assertVersion,
  beingDeleted,
  currentActor,
  Database,
  Handles,
} from '#platform';
import type { ExpectedVersion, Page, PageQuery } from '#platform';
import { Ledger } from '#reconcile';
import type { Change } from '#reconcile';
import { History } from '#resources/history';
import { HostPorts, Placements, PortProbe } from '#resources/hosts';
import { Quotas } from '#resources/identity';
import { DeletionGuard, deletionOf, Dependencies, forcedDeletionOf } from '#resources/model';
import { Addresses, VpcsService } from '#resources/vpcs';
import type { CreateBalancerDto } from './load-balancer.dto.js';
import { BALANCER, LoadBalancer } from './load-balancer.entity.js';

const MAX_BALANCERS = 20;

@Injectable()
export class LoadBalancersService {
  constructor(
    private readonly db: Database,
    private readonly ledger: Ledger,
    private readonly quotas: Quotas,
    private readonly placements: Placements,
    private readonly hostPorts: HostPorts,
    private readonly probe: PortProbe,
    private readonly vpcs: VpcsService,
    private readonly addresses: Addresses,
    private readonly dependencies: Dependencies,
    private readonly guard: DeletionGuard,
    private readonly history: History,
  ) {}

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
    await this.dependencies.add(id, 'network', lb.vpcId);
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
    if (lb.deletedAt) throw beingDeleted('load balancer', lb.name);
    return this.balancers.update(lb, { version: lb.version + 1 });
  }

  async delete(ref: string, version?: ExpectedVersion): Promise<Change<LoadBalancer>> {
    const lb = await this.balancers.lock(ref);
    assertVersion(lb, version);
    await this.guard.assertUnused('load balancer', lb);
    return this.markDeleted(lb);
  }

  @Handles(forcedDeletionOf('load balancer'))
  async deleteByForce(id: string): Promise<void> {
    assertPermitted('lb:delete');
    await this.markDeleted(await this.balancers.lock(id));
  }

  private async markDeleted(lb: LoadBalancer): Promise<Change<LoadBalancer>> {
    await this.balancers.update(lb, { ...deletionOf(lb), version: lb.version + 1 });
    await this.history.record('lb.delete', lb, { name: lb.name });
    return this.ledger.change(BALANCER, LoadBalancer, lb);
  }
}
