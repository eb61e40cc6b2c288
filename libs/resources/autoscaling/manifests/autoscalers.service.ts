import { Injectable } from '@nestjs/common';
import { ApiError, invalidField, quote, addWarning, withPasswordOf } from '#platform';
import type { ExpectedVersion } from '#platform';
import { History } from '#resources/history';
import { Quotas } from '#resources/identity';
import { GroupsService, MAX_MEMBERS } from '#resources/scaling-groups';
import type { ScalingGroup } from '#resources/scaling-groups';
import { readManifest } from '#scaling';
import { AutoscalerStatesStore } from '../control-loop/autoscaler-states.store.js';
import type { AutoscalerView } from './autoscaler.dto.js';
import { Autoscaler } from './autoscaler.entity.js';
import { DEFAULT_CPU_PERCENT } from './cpu-autoscaler.dto.js';
import type { CpuAutoscalerDto } from './cpu-autoscaler.dto.js';
import { AutoscalersStore } from './autoscalers.store.js';

/** Stands in for the earlier server of a query that is new, which has no password to keep. */
const NO_SERVER = 'http://none';

@Injectable()
export class AutoscalersService {
  constructor(
    private readonly quotas: Quotas,
    private readonly groups: GroupsService,
    private readonly autoscalers: AutoscalersStore,
    private readonly states: AutoscalerStatesStore,
    private readonly history: History,
  ) {}

  async put(groupRef: string, file: string, expected: ExpectedVersion): Promise<AutoscalerView> {
    const { id: groupId, name: groupName } = await this.groups.get(groupRef);
    const { name = groupId, isPredictive, ...manifest } = readManifest(file, groupName, addWarning);
    for (const annotation of manifest.ignoredAnnotations ?? []) {
      addWarning(`The annotation ${quote(annotation)} has no effect.`);
    }
    const { minReplicas: min, maxReplicas: max, ...spec } = manifest.spec;
    if (max > MAX_MEMBERS) {
      throw invalidField(
        'spec.maxReplicas',
        `must be at most ${MAX_MEMBERS} for a group, not ${max}`,
      );
    }

    await this.quotas.lock();
    const group = await this.groups.lockForChange(groupId, expected);
    const before = await this.autoscalers.ofGroup(group);
    const queries = manifest.queries.map((query) => {
      const earlier = before?.queries.find(({ metric }) => metric === query.metric);
      const server = withPasswordOf(
        earlier?.server ?? NO_SERVER,
        query.server,
        'prometheus-server',
      );
      return { ...query, server };
    });
    const autoscaler = await this.autoscalers.upsert(group, { name, spec, isPredictive, queries });
    await this.setBounds(group, min, max);
    return { group, autoscaler, state: null };
  }

  /** Sets the bounds and the CPU target. The rest of an existing manifest stays. */
  async scaleOnCpu(groupRef: string, request: CpuAutoscalerDto): Promise<AutoscalerView> {
    await this.quotas.lock();
    const group = await this.groups.lockForChange(groupRef);
    const { min = Math.max(group.minInstances, 1), max, cpu_percent: percent } = request;
    if (max < min) throw invalidField('max', `must be at least the minimum of ${min}`);
    const before = await this.autoscalers.ofGroup(group);
    const { name = group.id, isPredictive = false, queries = [], spec } = before ?? {};
    const others = spec?.metrics.filter(
      (it) => it.type !== 'Resource' || it.resource.name !== 'cpu',
    );
    const target = {
      type: 'Utilization',
      averageUtilization: percent ?? DEFAULT_CPU_PERCENT,
    } as const;
    const present =
      percent === undefined ? spec?.metrics.find((it) => !others?.includes(it)) : undefined;
    const cpu = present ?? ({ type: 'Resource', resource: { name: 'cpu', target } } as const);
    const metrics = [cpu, ...(others ?? [])];
    const fields = { name, isPredictive, queries, spec: { ...spec, metrics } };
    const autoscaler = await this.autoscalers.upsert(group, fields);
    await this.setBounds(group, min, max);
    return { group, autoscaler, state: null };
  }

  async get(groupRef: string): Promise<AutoscalerView> {
    const group = await this.groups.get(groupRef);
    const autoscaler = await this.getOfGroup(group);
    return { group, autoscaler, state: await this.states.ofGroup(group) };
  }

  async delete(groupRef: string, expected: ExpectedVersion): Promise<void> {
    const group = await this.groups.lockForChange(groupRef, expected);
    await this.getOfGroup(group);
    await this.autoscalers.delete(group);
    await this.history.record('scaling_group.delete_autoscaler', group, { name: group.name });
  }

  /** Throws a 404 if the group has no autoscaler. */
  async getOfGroup(group: ScalingGroup): Promise<Autoscaler> {
    const autoscaler = await this.autoscalers.ofGroup(group);
    if (autoscaler) return autoscaler;
    throw new ApiError('NOT_FOUND', `The scaling group ${quote(group.name)} has no autoscaler.`);
  }

  private async setBounds(group: ScalingGroup, min: number, max: number): Promise<void> {
    const previous = { previous_min: group.minInstances, previous_max: group.maxInstances };
    await this.groups.setBounds(group, min, max);
    const details = { name: group.name, min, max, ...previous };
    await this.history.record('scaling_group.put_autoscaler', group, details);
  }
}
