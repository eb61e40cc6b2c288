import { Injectable } from '@nestjs/common';
import { isUUID } from 'class-validator';
import { ApiError, Database, invalidField, namedLike, quote } from '#platform';
import type { PageQuery } from '#platform';
import { History } from '#resources/history';
import { QueueLookupStore } from '#resources/queues';
import { GroupsService } from '#resources/scaling-groups';
import { isFresh } from '../control-loop/autoscaler-state.entity.js';
import { AutoscalerStatesStore } from '../control-loop/autoscaler-states.store.js';
import { ruleOf } from './policy-rules.js';
import type { CreatePolicyDto } from './policy.dto.js';
import { ScalingPolicy } from './policy.entity.js';

const MAX_POLICIES_PER_GROUP = 16;

@Injectable()
export class PoliciesService {
  constructor(
    private readonly db: Database,
    private readonly groups: GroupsService,
    private readonly queues: QueueLookupStore,
    private readonly states: AutoscalerStatesStore,
    private readonly history: History,
  ) {}

  private get policies() {
    return this.db.owned(ScalingPolicy, 'scaling policy');
  }

  async create(groupRef: string, request: CreatePolicyDto): Promise<ScalingPolicy> {
    const group = await this.groups.lockForChange(groupRef);
    const { id: groupId, tenantId, maxInstances, loadBalancerId } = group;
    const { name, ...fields } = request;
    const { queue, min_instances: min = 0 } = fields;
    const rule = ruleOf(fields);
    if (queue !== undefined) await this.queues.get(tenantId, queue);
    if (min > maxInstances) {
      throw invalidField('min_instances', `must be at most the group's maximum of ${maxInstances}`);
    }
    if (request.metric_type === 'requests_per_second' && !loadBalancerId) {
      throw invalidField('metric_type', 'cannot be requests_per_second: the group has no balancer');
    }
    const others = await this.policies.find({ groupId });
    if (others.length >= MAX_POLICIES_PER_GROUP) {
      const message = `A group can have ${MAX_POLICIES_PER_GROUP} policies. Delete one to make room.`;
      throw new ApiError('RESOURCE_LIMIT_EXCEEDED', message, { limit: MAX_POLICIES_PER_GROUP });
    }
    if (others.some((other) => other.name.toLowerCase() === name.toLowerCase())) {
      const message = `The group has a policy named ${quote(name)}. Choose a different name.`;
      throw new ApiError('CONFLICT', message, { fields: { name: 'is taken' } });
    }
    const policy = await this.policies.insert({ name, groupId, rule });
    await this.history.record('scaling_policy.create', policy, {
      name,
      group: group.name,
      type: rule.type,
    });
    return policy;
  }

  async list(groupRef: string, query: PageQuery) {
    const group = await this.groups.get(groupRef);
    const state = await this.states.ofGroup(group);
    return {
      page: await this.policies.page(query, { where: { groupId: group.id } }),
      readings: state && isFresh(state) ? state.status.policies : {},
    };
  }

  async delete(ref: string): Promise<void> {
    const policy = await this.policies.get(ref);
    const isById = isUUID(ref.trim(), 'loose');
    if (!isById && (await this.policies.count({ name: namedLike(policy.name) })) > 1) {
      const message = `Several groups have a policy named ${quote(policy.name)}. Give its id.`;
      throw new ApiError('CONFLICT', message);
    }
    const group = await this.groups.lockForChange(policy.groupId);
    await this.policies.delete(policy);
    await this.history.record('scaling_policy.delete', policy, {
      name: policy.name,
      group: group.name,
    });
  }
}
