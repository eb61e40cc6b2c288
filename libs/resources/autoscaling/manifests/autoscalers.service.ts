import { Injectable } from '@nestjs/common';
import { ApiError, Database, invalidField, quote, remark, withPasswordOf } from '#platform';
import type { ExpectedVersion } from '#platform';
import { History } from '#resources/history';
import { Quotas } from '#resources/identity';
import { GroupsService, MAX_MEMBERS } from '#resources/scaling-groups';
import type { ScalingGroup } from '#resources/scaling-groups';
import { readManifest } from '#scaling';
import type { AutoscalerView } from './autoscaler.dto.js';
import { Autoscaler, AutoscalerState } from './autoscaler.entity.js';

@Injectable()
export class AutoscalersService {
  constructor(
    private readonly db: Database,
    private readonly quotas: Quotas,
    private readonly groups: GroupsService,
    private readonly history: History,
  ) {}

  private get autoscalers() {
    return this.db.unscoped(Autoscaler);
  }

  async put(groupRef: string, file: string, seen: ExpectedVersion): Promise<AutoscalerView> {
    const { id: groupId, name: groupName } = await this.groups.get(groupRef);
    const { name = groupId, isPredictive, ...manifest } = readManifest(file, groupName, remark);
    for (const it of manifest.ignoredAnnotations ?? [])
      remark(`The annotation ${quote(it)} has no effect.`);
    const { minReplicas: min, maxReplicas: max, ...spec } = manifest.spec;
    if (max > MAX_MEMBERS) {
      throw invalidField(
        'spec.maxReplicas',
        `must be at most ${MAX_MEMBERS} for a group, not ${max}`,
      );
    }

    await this.quotas.lock();
    const group = await this.groups.revise(groupId, seen);
    const before = await this.autoscalers.findOneBy({ groupId });
    const queries = manifest.queries.map((it) => {
      const { server = 'http://none' } =
        before?.queries.find(({ metric }) => metric === it.metric) ?? {};
      return { ...it, server: withPasswordOf(server, it.server, 'prometheus-server') };
    });
    const autoscaler = { groupId, name, spec, isPredictive, queries, groupVersion: group.version };
    await this.autoscalers.upsert(autoscaler, ['groupId']);
    await this.groups.setBounds(group, min, max);
    await this.history.record('scaling_group.put_autoscaler', group, { name: groupName, min, max });
    return { group, autoscaler, state: null };
  }

  async get(groupRef: string): Promise<AutoscalerView> {
    const group = await this.groups.get(groupRef);
    const autoscaler = await this.of(group);
    const state = await this.db.unscoped(AutoscalerState).findOneBy({ groupId: group.id });
    return { group, autoscaler, state };
  }

  async delete(groupRef: string, seen: ExpectedVersion): Promise<void> {
    const group = await this.groups.revise(groupRef, seen);
    await this.autoscalers.delete((await this.of(group)).groupId);
    await this.history.record('scaling_group.delete_autoscaler', group, { name: group.name });
  }

  async of({ id: groupId, name }: ScalingGroup): Promise<Autoscaler> {
    const autoscaler = await this.autoscalers.findOneBy({ groupId });
    if (autoscaler) return autoscaler;
    throw new ApiError('NOT_FOUND', `The scaling group ${quote(name)} has no autoscaler.`);
  }
}
