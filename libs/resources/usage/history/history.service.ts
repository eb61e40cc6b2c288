import { Injectable } from '@nestjs/common';
import {
  ApiError,
  currentActor,
  DAY_MS,
  HOUR_MS,
  invalidField,
  pageOfList,
  quote,
} from '#platform';
import type { Page } from '#platform';
import { presentCurrent, presentPoint } from './history.dto.js';
import type {
  CurrentUsageDto,
  CurrentUsageQuery,
  UsageHistoryDto,
  UsageHistoryQuery,
} from './history.dto.js';
import { HISTORY_DAYS, RESOLUTIONS } from './history.entity.js';
import type { UsageResource } from './history.entity.js';
import { UsageHistoryStore } from './history.store.js';

function rangeOf({ start_time, end_time, hours }: UsageHistoryQuery, nowMs: number) {
  if (start_time && hours) throw invalidField('hours', 'cannot be given with start_time');
  const endMs = end_time ? Date.parse(end_time) : nowMs;
  const startMs = start_time ? Date.parse(start_time) : endMs - (hours ?? 1) * HOUR_MS;
  if (startMs >= endMs)
    throw invalidField('start_time', `must be before ${end_time ? 'end_time' : 'now'}`);
  if (startMs < nowMs - HISTORY_DAYS * DAY_MS) {
    const fault = `begins the range at ${new Date(startMs).toISOString()}, but use is kept for only ${HISTORY_DAYS} days`;
    throw invalidField(start_time ? 'start_time' : 'end_time', fault);
  }
  const resolution = RESOLUTIONS[startMs >= nowMs - DAY_MS ? 'fine' : 'coarse'];
  return { start: new Date(startMs), end: new Date(endMs), resolution };
}

@Injectable()
export class UsageHistoryService {
  constructor(private readonly store: UsageHistoryStore) {}

  async current(query: CurrentUsageQuery): Promise<Page<CurrentUsageDto>> {
    const all = await this.store.current(currentActor().tenantId);
    const listed = all
      .filter(({ type }) => type === (query.type ?? type))
      .sort((a, b) => a.type.localeCompare(b.type) || a.name.localeCompare(b.name));
    return pageOfList(listed, query).map(presentCurrent);
  }

  async history(ref: string, query: UsageHistoryQuery): Promise<UsageHistoryDto> {
    const { start, end, resolution } = rangeOf(query, Date.now());
    const { id, type, name } = await this.get(ref.trim(), query.type);
    const steps = await this.store.stepsOf(id, resolution, start, end);
    return {
      id,
      type,
      name,
      step_seconds: resolution.stepSeconds,
      points: steps.map(presentPoint),
    };
  }

  /** Of several with one name, a resource that exists comes before those that were deleted. */
  private async get(ref: string, type?: string): Promise<UsageResource> {
    const [latest, ...others] = await this.store.find(currentActor().tenantId, ref, type);
    if (!latest) {
      const message = `No use of ${quote(ref)} is on record. A new resource's record begins within a minute.`;
      throw new ApiError('NOT_FOUND', message);
    }
    const rivals = others.filter(({ measuredAt }) => measuredAt >= latest.measuredAt);
    if (rivals.length === 0) return latest;
    const types = [latest, ...rivals]
      .map((it) => it.type)
      .sort()
      .join(', ');
    throw new ApiError(
      'CONFLICT',
      `Several resources are named ${quote(ref)}: ${types}. Give the type or the id.`,
    );
  }
}
