import { Injectable } from '@nestjs/common';
import { HOUR_MS } from '#platform';
import { sizeOf } from '#resources/instances';
import { GroupsService, requestsOf } from '#resources/scaling-groups';
import type { ScalingGroup } from '#resources/scaling-groups';
import { BUCKET_MS, keyOf, milliOf, numberOf, sourceOf } from '#scaling';
import type { Metric } from '#scaling';
import { AutoscalersStore } from '../manifests/autoscalers.store.js';
import { LOAD_EVERY_MS } from './group-load.entity.js';
import { GroupLoadsStore } from './group-loads.store.js';
import type { LoadDto, LoadPointDto, LoadTargetDto } from './load.dto.js';

const MAX_SHOWN = 500;
/** Every bucket has a row while there is a leader, so a longer time without one is a gap. */
const ROW_LASTS_MS = 2 * BUCKET_MS;

function targetOf(metric: Metric, { template: { fields } }: ScalingGroup): LoadTargetDto {
  const source = sourceOf(metric);
  const name = keyOf(source);
  const { target } = source;
  if (target.type === 'Value') return { name, total: numberOf(milliOf(target.value)) };
  if (target.type === 'AverageValue')
    return { name, per_replica: numberOf(milliOf(target.averageValue)) };
  const size = sizeOf(fields.instance_type, fields.cpu_limit, fields.memory_limit);
  const request = requestsOf(size, fields.requests).get(source.name) ?? 0n;
  return { name, per_replica: (numberOf(request) * target.averageUtilization) / 100 };
}

/** Reads what the leader has recorded of a group's load. */
@Injectable()
export class LoadService {
  constructor(
    private readonly loads: GroupLoadsStore,
    private readonly autoscalers: AutoscalersStore,
    private readonly groups: GroupsService,
  ) {}

  async describe(groupRef: string, hours: number): Promise<LoadDto> {
    const group = await this.groups.get(groupRef);
    const autoscaler = await this.autoscalers.ofGroup(group);
    return {
      // Only half of the limit, since a point that marks a gap may follow each one.
      points: await this.recorded(group, hours, MAX_SHOWN / 2 - 1),
      targets: autoscaler?.spec.metrics.map((metric) => targetOf(metric, group)) ?? [],
    };
  }

  /**
   * Downsamples to about `maxRows` rows. A point without totals marks where nothing was recorded.
   */
  async recorded(group: ScalingGroup, hours: number, maxRows: number): Promise<LoadPointDto[]> {
    const nowMs = Date.now();
    const spanMs = hours * HOUR_MS;
    const slotMs = Math.max(spanMs / maxRows, LOAD_EVERY_MS / 2);
    const rows = await this.loads.downsampled(group, new Date(nowMs - spanMs), slotMs);
    return rows.flatMap(({ at: time, totals, demand }, index) => {
      const point = { time, totals, demand: demand ?? undefined };
      const expiresMs = time.getTime() + Math.max(ROW_LASTS_MS, 2 * slotMs);
      const isFollowed = expiresMs >= (rows[index + 1]?.at.getTime() ?? nowMs);
      return isFollowed ? [point] : [point, { time: new Date(expiresMs), totals: {} }];
    });
  }
}
