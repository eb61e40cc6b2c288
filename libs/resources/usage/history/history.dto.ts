import { EXAMPLE_ID, EXAMPLE_TIME, Int, OneOf, Out, PageQuery, Time } from '#platform';
import { roundedTo } from '../rounding.js';
import { HISTORY_DAYS } from './history.entity.js';
import type { Figures, UsageResource, UsageStep } from './history.entity.js';

const TYPES = [
  'instance',
  'scaling group',
  'load balancer',
  'database',
  'cache',
  'volume',
  'cluster',
];
const optional = { optional: true };
const decimal = { optional: true, decimal: true };

export class CurrentUsageQuery extends PageQuery {
  @OneOf('Lists only the resources of this type.', TYPES, optional) type?: string;
}

export class UsageHistoryQuery {
  @OneOf('Tells apart resources that have the same name.', TYPES, optional) type?: string;
  @Time(`The start of the range, at most ${HISTORY_DAYS} days ago.`, optional) start_time?: string;
  @Time('The end of the range. By default now.', optional) end_time?: string;
  @Int('The length of the range, in place of `start_time`. By default 1.', 24, {
    min: 1,
    max: HISTORY_DAYS * 24,
    ...optional,
  })
  hours?: number;
}

/** A figure that was not measured is left out. */
class UsageFiguresDto {
  @Out('100 is one core.', 12.5, optional) cpu_percent?: number;
  @Out('Without the cache that the kernel can drop.', 52_428_800, optional) memory_bytes?: number;
  @Out('What it has on disk.', 1_048_576, optional) disk_bytes?: number;
  @Out('Through a load balancer. For TCP, connections.', 40, decimal) requests_per_second?: number;
  @Out('The share of responses with a 5xx status. Absent if there were none at all.', 0.5, optional)
  server_error_percent?: number;
  @Out("The time until a response's headers, averaged over the last 1024 requests.", 18, decimal)
  latency_ms?: number;
}

export class CurrentUsageDto extends UsageFiguresDto {
  @Out("The resource's id.", EXAMPLE_ID) id!: string;
  @Out('Its type.', 'instance', { enum: TYPES }) type!: string;
  @Out('Its name.', 'web') name!: string;
  @Out('The group that it belongs to, whose figures include its own.', EXAMPLE_ID, optional)
  group_id?: string;
  @Out('When these figures were measured.', EXAMPLE_TIME) measured_at!: Date;
}

export class UsagePointDto extends UsageFiguresDto {
  @Out('The start of the step.', EXAMPLE_TIME) time!: Date;
  @Out('The highest that was measured in the step.', 62_914_560, optional)
  memory_max_bytes?: number;
  @Out('How many requests were counted in the step.', 2400, optional) requests?: number;
}

export class UsageHistoryDto {
  @Out("The resource's id.", EXAMPLE_ID) id!: string;
  @Out('Its type.', 'instance', { enum: TYPES }) type!: string;
  @Out('Its name.', 'web') name!: string;
  @Out('60 for a range within the last day, and otherwise 1800.', 60) step_seconds!: number;
  @Out('Averages, oldest first. A step in which nothing was measured has no point.', [
    UsagePointDto,
  ])
  points!: UsagePointDto[];
}

const ratio = (amount: number, of: number) => (of > 0 ? amount / of : undefined);
const rounded = (digits: number, value?: number) =>
  value === undefined ? undefined : roundedTo(digits, value);

const presentFigures = ({ cpus, memoryBytes, diskBytes, traffic }: Figures): UsageFiguresDto => ({
  cpu_percent: rounded(2, cpus === undefined ? undefined : cpus * 100),
  memory_bytes: rounded(0, memoryBytes),
  disk_bytes: diskBytes,
  requests_per_second: traffic && rounded(2, ratio(traffic.requests, traffic.seconds)),
  server_error_percent: traffic && rounded(2, ratio(traffic.errors * 100, traffic.responses)),
  latency_ms: traffic && rounded(1, ratio(traffic.latencyMs, traffic.responses)),
});

export const presentCurrent = (resource: UsageResource): CurrentUsageDto => ({
  id: resource.id,
  type: resource.type,
  name: resource.name,
  group_id: resource.partOf ?? undefined,
  measured_at: resource.measuredAt,
  ...presentFigures(resource.figures),
});

export function presentPoint(step: UsageStep): UsagePointDto {
  const { trafficSeconds: seconds, requests, responses, errors, latencySum: latencyMs } = step;
  return {
    time: step.time,
    ...presentFigures({
      cpus: ratio(step.cpuSum, step.cpuCount),
      memoryBytes: ratio(step.memorySum, step.memoryCount),
      diskBytes: step.diskBytes ?? undefined,
      traffic: { seconds, requests, responses, errors, latencyMs },
    }),
    memory_max_bytes: step.memoryMax ?? undefined,
    requests: seconds > 0 ? requests : undefined,
  };
}
