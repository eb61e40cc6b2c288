import { randomUUID } from 'node:crypto';
import { Injectable } from '@nestjs/common';
import { IsNull } from 'typeorm';
import { assertPermitted, assertVersion, beingDeleted, Database, Handles } from '#platform';
import type { ExpectedVersion, Page, PageQuery } from '#platform';
import { Ledger } from '#reconcile';
import type { Change } from '#reconcile';
import { History } from '#resources/history';
import { Quotas } from '#resources/identity';
import { DNS_NAMES_IN } from '#resources/instances';
import { DeletionGuard, deletionOf, Dependencies, forcedDeletionOf } from '#resources/model';
import { VpcsService } from '#resources/vpcs';
import { BalancerPlacement } from './balancer-placement.js';
import type { CreateBalancerDto } from './load-balancer.dto.js';
import { BALANCER, LoadBalancer } from './load-balancer.entity.js';

const MAX_BALANCERS = 20;

@Injectable()
export class LoadBalancersService {
  constructor(
    private readonly db: Database,
    private readonly ledger: Ledger,
    private readonly quotas: Quotas,
    private readonly placement: BalancerPlacement,
    private readonly vpcs: VpcsService,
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
    await this.balancers.assertBelowLimit(MAX_BALANCERS);
    const location = await this.vpcs.lockLocation(request.vpc_id);
    const placed = await this.placement.reserveHost(id, location.vpc.hostId, hostPort);
    const lb = await this.balancers.insert({
      id,
      name,
      port,
      protocol,
      algorithm,
      ...placed,
      ...(await this.placement.reserveInVpc(id, location, request)),
      healthCheck: request.health_check,
      drainSeconds: request.drain_seconds,
    });
    await this.placement.reservePort(lb, hostPort);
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

  /** Keeps the balancer from being deleted until the commit. */
  async lockUsable(ref: string): Promise<LoadBalancer> {
    const lb = await this.balancers.lock(ref);
    if (lb.deletedAt) throw beingDeleted('load balancer', lb.name);
    return lb;
  }

  /** Locks a balancer for a change to its targets, and raises its version. */
  async lockForTargetChange(ref: string, version?: ExpectedVersion): Promise<LoadBalancer> {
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

  @Handles(DNS_NAMES_IN)
  async dnsNamesIn(vpcId: string): Promise<(string | null)[]> {
    return (await this.balancers.find({ vpcId, deletedAt: IsNull() })).map((it) => it.dnsName);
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
