import { createHash } from 'node:crypto';
import { Injectable } from '@nestjs/common';
import { ApiError, invalidField } from '#platform';
import { Quotas } from '#resources/identity';
import { formatQuantity, milliOf } from '#scaling';
import type { PushDto, SampleDto } from './pushed-metric.dto.js';
import { QUEUE_METRIC } from './pushed-metric.entity.js';
import { PushedMetricsStore } from './pushed-metrics.store.js';
import type { PushedSample } from './pushed-metrics.store.js';

const MAX_SERIES = 1000;
const MAX_LABELS_LENGTH = 1024;
const DEFAULT_TTL_SECONDS = 60;

function samplesIn({ metrics, metric, value, ...rest }: PushDto): SampleDto[] {
  if (metrics && metric === undefined && value === undefined) {
    return metrics.map((sample) => ({ ...rest, ...sample }));
  }
  if (metrics) throw invalidField('metrics', 'cannot be given together with metric or value');
  if (metric === undefined) throw invalidField('metric', 'is required, or else metrics');
  if (value === undefined) throw invalidField('value', 'is required');
  return [{ ...rest, metric, value }];
}

function rowOf({ metric, labels = {}, object, value, ttl_seconds: ttl }: SampleDto): PushedSample {
  if (metric === QUEUE_METRIC)
    throw invalidField('metric', `cannot be ${metric}, which is built in`);
  const pairs = Object.entries(labels).sort(([a], [b]) => (a < b ? -1 : 1));
  if (pairs.flat().join('').length > MAX_LABELS_LENGTH) {
    throw invalidField('labels', `must have at most ${MAX_LABELS_LENGTH} characters in all`);
  }
  const identity = JSON.stringify([metric, pairs, object?.kind, object?.name]);
  const series = createHash('sha256').update(identity).digest('base64');
  return {
    series,
    metric,
    labels,
    object,
    value: formatQuantity(milliOf(value)),
    ttlSeconds: ttl ?? DEFAULT_TTL_SECONDS,
  };
}

@Injectable()
export class PushedMetricsService {
  constructor(
    private readonly store: PushedMetricsStore,
    private readonly quotas: Quotas,
  ) {}

  /** Resolves to the number of series. Of two samples of one series, the later counts. */
  async push(request: PushDto): Promise<number> {
    const rows = new Map(
      samplesIn(request)
        .map(rowOf)
        .map((row) => [row.series, row]),
    );
    const { id: tenantId } = await this.quotas.lock();
    await this.store.upsertAll(tenantId, [...rows.values()]);
    if (!(await this.store.hasMoreSeriesThan(tenantId, MAX_SERIES))) return rows.size;
    const message = `The limit of ${MAX_SERIES} series is reached. One is forgotten an hour after it goes stale.`;
    throw new ApiError('RESOURCE_LIMIT_EXCEEDED', message, { limit: MAX_SERIES });
  }
}
