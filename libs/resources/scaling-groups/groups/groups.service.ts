import { randomUUID } from 'node:crypto';
import { Injectable } from '@nestjs/common';
import { IsNull } from 'typeorm';
import {
  ApiError,
  assertPermitted,
  assertVersion,
  beingDeleted,
  currentActor,
  Database,
  DataKeys,
  Handles,
  invalidField,
  partOf,
  quote,
  remark,
} from '#platform';
import type { ExpectedVersion, Page, PageQuery } from '#platform';
import { Ledger } from '#reconcile';
import type { Change } from '#reconcile';
import { History } from '#resources/history';
import { Quotas } from '#resources/identity';
import { LoadBalancersService, TargetRegistration } from '#resources/load-balancers';
import {
  DeletionGuard,
  deletionOf,
  Dependencies,
  forcedDeletionOf,
  nextGenerationOf,
} from '#resources/model';
import { VpcsService } from '#resources/vpcs';
import { assertBounds, assertWithinQuota } from './group-bounds.js';
import { PacingDto } from './group.dto.js';
import type { CreateScalingGroupDto, UpdateScalingGroupDto } from './group.dto.js';
import { GROUP, ScalingGroup } from './group.entity.js';
import { Rollouts } from '../templates/rollouts.service.js';
import { Sizer } from '../decisions/group-scaler.js';
import { TemplateDto } from '../templates/template.dto.js';
import { Templates } from '../templates/templates.service.js';

const MAX_GROUPS = 100;

@Injectable()
export class GroupsService {
  constructor(
    private readonly dependencies: Dependencies,
    private readonly guard: DeletionGuard,
    private readonly db: Database,
    private readonly ledger: Ledger,
    private readonly quotas: Quotas,
    private readonly dataKeys: DataKeys,
    private readonly vpcs: VpcsService,
    private readonly balancers: LoadBalancersService,
    private readonly registration: TargetRegistration,
    private readonly templates: Templates,
    private readonly rollouts: Rollouts,
    private readonly sizer: Sizer,
    private readonly history: History,
  ) {}

  private get groups() {
    return this.db.owned(ScalingGroup, 'scaling group');
  }

  async create(request: CreateScalingGroupDto, { hasOwnBounds = true } = {}) {
    const { name, min_instances: min, max_instances: max, desired_count: count } = request;
    assertBounds({ min, max, count }, request);
    assertWithinQuota(max, await this.quotas.lock());
    await this.groups.assertRoom(MAX_GROUPS);
    const lb = await this.balancerFor(request);
    const { vpc } = await this.vpcs.place(request.vpc_id ?? lb?.vpcId, request.subnet_id);
    if (lb && lb.vpcId !== vpc.id) {
      const message = `The load balancer ${quote(lb.name)} is not in the VPC ${quote(vpc.name)}.`;
      throw new ApiError('LB_CROSS_VPC', message);
    }
    const owner = { id: randomUUID(), tenantId: currentActor().tenantId, name, vpcId: vpc.id };
    await this.dataKeys.create(owner);
    const group = await this.groups.insert({
      ...owner,
      hasOwnBounds,
      loadBalancerId: lb?.id ?? null,
      minInstances: min,
      maxInstances: max,
      desiredCount: count,
      restingCount: count,
      template: await this.templates.make(owner, 1, partOf(TemplateDto, request)),
      pacing: partOf(PacingDto, request),
    });
    await this.dependencies.add(group.id, 'network', vpc.id, lb?.id);
    return this.announce('create', group, { image: request.image, desired_count: count });
  }

  list(query: PageQuery): Promise<Page<ScalingGroup>> {
    return this.groups.page(query);
  }

  get(ref: string): Promise<ScalingGroup> {
    return this.groups.get(ref);
  }

  async update(ref: string, request: UpdateScalingGroupDto, seen?: ExpectedVersion) {
    const tenant = await this.quotas.lock();
    const group = await this.revise(ref, seen);
    const { min_instances: min = group.minInstances } = request;
    const { max_instances: max = group.maxInstances, desired_count: count } = request;
    if (max > group.maxInstances) assertWithinQuota(max, tenant);

    await this.rollouts.edit(group, partOf(TemplateDto, request));
    assertBounds({ min, max, count }, { ...request, volumes: group.template.fields.volumes });
    await this.groups.update(group, { pacing: { ...group.pacing, ...partOf(PacingDto, request) } });
    if (request.min_instances !== undefined || request.max_instances !== undefined) {
      await this.groups.update(group, { hasOwnBounds: true });
    }
    await this.sizer.bound(group, min, max, count);
    return this.announce('update', group, { fields: Object.keys(request) });
  }

  async scale(ref: string, replicas: number, seen: ExpectedVersion) {
    const tenant = await this.quotas.lock();
    const group = await this.revise(ref, seen);
    const { minInstances: min, maxInstances, hasOwnBounds } = group;
    const max = hasOwnBounds ? maxInstances : Math.max(maxInstances, replicas);
    if (replicas < min || replicas > max) {
      const fault = `must be within its group's bounds, from ${min} to ${max}, not ${replicas}`;
      throw invalidField('replicas', fault);
    }
    if (max > maxInstances) assertWithinQuota(max, tenant);
    assertBounds({ min, max }, group.template.fields);
    await this.sizer.bound(group, min, max, replicas);
    return this.announce('update', group, { fields: ['desired_count'] });
  }

  async rollOut(ref: string, request: TemplateDto, seen: ExpectedVersion) {
    await this.quotas.lock();
    const group = await this.revise(ref, seen);
    assertBounds({ min: group.minInstances, max: group.maxInstances }, request);
    await this.rollouts.replace(group, request);
    return this.announce('roll_out', group, { image: request.image });
  }

  /** For an autoscaler's bounds, which like those in Kubernetes may exceed the quota. */
  async setBounds(group: ScalingGroup, min: number, max: number): Promise<void> {
    assertBounds({ min, max }, group.template.fields);
    const quota = (await this.quotas.lock()).maxInstances;
    if (max > quota) remark(`This tenant's quota of ${quota} instances stops it short of ${max}.`);
    await this.groups.update(group, { hasOwnBounds: true });
    await this.sizer.bound(group, min, max);
  }

  /** Locks it for a change, and counts that change, which voids any decision that is under way. */
  async revise(ref: string, seen?: ExpectedVersion): Promise<ScalingGroup> {
    const group = await this.groups.lock(ref);
    assertVersion(group, seen);
    if (!group.deletedAt) return this.groups.update(group, { version: group.version + 1 });
    throw beingDeleted('scaling group', group.name);
  }

  async delete(ref: string, seen?: ExpectedVersion): Promise<Change<ScalingGroup>> {
    const group = await this.groups.lock(ref);
    assertVersion(group, seen);
    await this.guard.assertUnused('scaling group', group);
    await this.groups.update(group, { ...deletionOf(group), version: group.version + 1 });
    return this.announce('delete', group);
  }

  @Handles(forcedDeletionOf('scaling group'))
  async deleteByForce(id: string): Promise<void> {
    assertPermitted('asg:delete');
    await this.delete(id);
  }

  private async balancerFor({ load_balancer_id: ref }: CreateScalingGroupDto) {
    if (ref === undefined) return undefined;
    assertPermitted('lb:update');
    return this.balancers.revise(ref);
  }

  private async announce(verb: string, group: ScalingGroup, details: object = {}) {
    const { name, loadBalancerId } = group;
    if (verb !== 'create') await this.groups.update(group, nextGenerationOf(group));
    if (loadBalancerId) await this.fitHold(loadBalancerId);
    await this.history.record(`scaling_group.${verb}`, group, { name, ...details });
    return this.ledger.change(GROUP, ScalingGroup, group);
  }

  /** A balancer holds clients for as long as any group behind it asks. */
  private fitHold(loadBalancerId: string): Promise<void> {
    return this.registration.setHold(loadBalancerId, async () => {
      const behind = await this.groups.find({ loadBalancerId, deletedAt: IsNull() });
      return Math.max(0, ...behind.map(({ pacing }) => pacing.hold_seconds));
    });
  }
}
