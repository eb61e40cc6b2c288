import { randomUUID } from 'node:crypto';
import { Injectable } from '@nestjs/common';
import { ApiError, assertPermitted, currentActor, Database, partOf, quote } from '#platform';
import { Quotas } from '#resources/identity';
import { DnsNames } from '#resources/instances';
import { LoadBalancersService } from '#resources/load-balancers';
import { Dependencies } from '#resources/model';
import { VpcsService } from '#resources/vpcs';
import { Revisions } from '../revisions/revisions.js';
import { TemplateDto } from '../templates/template.dto.js';
import { TemplatesService } from '../templates/templates.service.js';
import { assertBounds, assertWithinQuota } from './group-bounds.js';
import { GroupChanges } from './group-changes.js';
import { CreateScalingGroupDto, PacingDto } from './group.dto.js';
import { firstPhaseOf, ScalingGroup } from './group.entity.js';

const MAX_GROUPS = 100;

/** Creates scaling groups and deployments. */
@Injectable()
export class GroupCreator {
  constructor(
    private readonly db: Database,
    private readonly quotas: Quotas,
    private readonly vpcs: VpcsService,
    private readonly balancers: LoadBalancersService,
    private readonly templates: TemplatesService,
    private readonly revisions: Revisions,
    private readonly dnsNames: DnsNames,
    private readonly dependencies: Dependencies,
    private readonly changes: GroupChanges,
  ) {}

  async create(request: CreateScalingGroupDto, { hasOwnBounds = true } = {}) {
    const { name, min_instances: min, max_instances: max, desired_count: count } = request;
    const groups = this.db.owned(ScalingGroup, 'scaling group');
    assertBounds({ min, max, count }, request);
    assertWithinQuota(max, await this.quotas.lock());
    await groups.assertBelowLimit(MAX_GROUPS);
    const lb = await this.lockBalancer(request);
    const { vpc } = await this.vpcs.lockLocation(request.vpc_id ?? lb?.vpcId, request.subnet_id);
    if (lb && lb.vpcId !== vpc.id) {
      const message = `The load balancer ${quote(lb.name)} is not in the VPC ${quote(vpc.name)}.`;
      throw new ApiError('LB_CROSS_VPC', message);
    }

    const owner = { id: randomUUID(), tenantId: currentActor().tenantId, name, vpcId: vpc.id };
    const rollout = {
      template: await this.templates.createFirst(owner, partOf(TemplateDto, request)),
      provenTemplate: null,
      pacing: partOf(PacingDto, request),
      loadBalancerId: lb?.id ?? null,
      desiredCount: count,
    };
    const group = await groups.insert({
      ...owner,
      ...rollout,
      rolloutPhase: firstPhaseOf(rollout),
      hasOwnBounds,
      dnsName: await this.dnsNames.choose(vpc.id, request),
      minInstances: min,
      maxInstances: max,
      baselineCount: count,
    });
    await this.revisions.add(group, { cause: 'create' });
    await this.dependencies.add(group.id, 'network', vpc.id, lb?.id);
    return this.changes.submit('create', group, { image: request.image, desired_count: count });
  }

  private async lockBalancer({ load_balancer_id: ref }: CreateScalingGroupDto) {
    if (ref === undefined) return undefined;
    assertPermitted('lb:update');
    return this.balancers.lockForTargetChange(ref);
  }
}
