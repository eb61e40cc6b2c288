import { Injectable } from '@nestjs/common';
import { Database, HOUR_MS } from '#platform';
import { sizeOf } from '#resources/instances';
import { GroupsService, requestsOf } from '#resources/scaling-groups';
import type { ScalingGroup } from '#resources/scaling-groups';
import { BUCKET_MS, keyOf, milliOf, numberOf, sourceOf } from '#scaling';
import type { Metric } from '#scaling';
import { Autoscaler } from '../manifests/autoscaler.entity.js';
import { LOAD_EVERY_MS } from './group-load.entity.js';
import type { GroupLoad } from './group-load.entity.js';
import type { LoadDto, LoadPointDto, LoadTargetDto } from './load.dto.js';

const MAX_SHOWN = 500;
/** Every bucket has a row while there is a leader, so past this nothing was recorded. */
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
export class Loads {
  constructor(
    private readonly db: Database,
    private readonly groups: GroupsService,
  ) {}

  async describe(groupRef: string, hours: number): Promise<LoadDto> {
    const group = await this.groups.get(groupRef);
    const autoscaler = await this.db.unscoped(Autoscaler).findOneBy({ groupId: group.id });
    return {
      // Half, since each may be followed by a gap.
      points: await this.recorded(group, hours, MAX_SHOWN / 2 - 1),
      targets: autoscaler?.spec.metrics.map((metric) => targetOf(metric, group)) ?? [],
    };
  }

  /** Thinned to about `most` rows. A point without totals marks where nothing was recorded. */
  async recorded({ id }: ScalingGroup, hours: number, most: number): Promise<LoadPointDto[]> {
    const nowMs = Date.now();
    const spanMs = hours * HOUR_MS;
    const slotMs = Math.max(spanMs / most, LOAD_EVERY_MS / 2);
    const rows = await this.db.query<GroupLoad>(
      `SELECT DISTINCT ON (slot) at, totals, demand, floor(extract(epoch FROM at) * 1000 / $3) AS slot
       FROM group_loads WHERE group_id = $1 AND at > $2 ORDER BY slot, at`,
      [id, new Date(nowMs - spanMs), slotMs],
    );
    return rows.flatMap(({ at: time, totals, demand }, n) => {
      const point = { time, totals, demand: demand ?? undefined };
      const lapsesMs = time.getTime() + Math.max(ROW_LASTS_MS, 2 * slotMs);
      const isFollowed = lapsesMs >= (rows[n + 1]?.at.getTime() ?? nowMs);
      return isFollowed ? [point] : [point, { time: new Date(lapsesMs), totals: {} }];
    });
  }
}
