import { Injectable } from '@nestjs/common';
import { ApiError, Database, notFound, quote } from '#platform';
import type { ExpectedVersion, Page, PageQuery } from '#platform';
import { Ledger } from '#reconcile';
import type { Change } from '#reconcile';
import { History } from '#resources/history';
import { InstancesService } from '#resources/instances';
import { Dependencies, nextGenerationOf } from '#resources/model';
import { BALANCER, LoadBalancer } from './load-balancer.entity.js';
import { LoadBalancersService } from './load-balancers.service.js';
import type { AddTargetDto } from './target.dto.js';
import { MAX_TARGETS, Target } from './target.entity.js';

@Injectable()
export class TargetsService {
  constructor(
    private readonly db: Database,
    private readonly ledger: Ledger,
    private readonly balancers: LoadBalancersService,
    private readonly instances: InstancesService,
    private readonly dependencies: Dependencies,
    private readonly history: History,
  ) {}

  private get targets() {
    return this.db.owned(Target, 'target');
  }

  list(lb: LoadBalancer, query: PageQuery): Promise<Page<Target>> {
    return this.targets.page(query, { where: { lbId: lb.id } });
  }

  async add(
    ref: string,
    request: AddTargetDto,
    version?: ExpectedVersion,
  ): Promise<Change<Target>> {
    const { id: lbId } = await this.balancers.get(ref);
    // The instance is locked before the balancer, as when the instance is deleted.
    const instance = await this.instances.lockUndeleted(request.instance_id);
    const lb = await this.balancers.lockForTargetChange(lbId, version);
    const { id: instanceId, name, privateIp: address } = instance;
    if (instance.vpcId !== lb.vpcId) {
      const message = `The instance ${quote(name)} is in another VPC than the load balancer ${quote(lb.name)}.`;
      throw new ApiError('LB_CROSS_VPC', message);
    }
    const others = await this.targets.find({ lbId });
    if (others.some((other) => other.instanceId === instanceId && !other.removedAt)) {
      const message = `The instance ${quote(name)} is a target of ${quote(lb.name)} already.`;
      throw new ApiError('LB_TARGET_EXISTS', message);
    }
    await this.targets.assertBelowLimit(MAX_TARGETS, { lbId });

    let slot = 0;
    while (others.some((other) => other.slot === slot)) slot++;
    const { port, weight } = request;
    const target = await this.targets.insert({ lbId, instanceId, address, port, weight, slot });
    await this.dependencies.add(lbId, 'targets', instanceId);
    return this.requestChange('add_target', lb, target);
  }

  async remove(ref: string, instanceRef: string, version?: ExpectedVersion) {
    const lb = await this.balancers.lockForTargetChange(ref, version);
    const { id: instanceId } = await this.instances.get(instanceRef);
    const found = await this.targets.find({ lbId: lb.id, instanceId });
    const target = found.find(({ removedAt }) => !removedAt) ?? found[0];
    if (!target) throw notFound('target with the instance', instanceRef);
    await this.targets.update(target, { removedAt: target.removedAt ?? new Date() });
    await this.dependencies.remove(lb.id, 'targets', instanceId);
    return this.requestChange('remove_target', lb, target);
  }

  private async requestChange(
    verb: string,
    lb: LoadBalancer,
    target: Target,
  ): Promise<Change<Target>> {
    const details = {
      name: lb.name,
      instance_id: target.instanceId,
      port: target.port,
      weight: target.weight,
    };
    await this.db.owned(LoadBalancer, 'load balancer').update(lb, nextGenerationOf(lb));
    await this.history.record(`lb.${verb}`, lb, details);
    // Another target's drain or checks can keep the balancer's work going for much longer.
    const isDone = (now: Target | null) => !now || (!now.removedAt && now.health !== 'unknown');
    return this.ledger.changeThrough([{ kind: BALANCER, resource: lb }], Target, target, isDone);
  }
}
