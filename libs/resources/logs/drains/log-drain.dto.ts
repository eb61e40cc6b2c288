import {
  EXAMPLE_TIME,
  Name,
  Out,
  OutboundUrl,
  OwnedDto,
  presentOwned,
  TextList,
  TextMap,
} from '#platform';
import { observe, Observed, ObservedDto } from '#resources/model';
import type { Assessment } from '#resources/model';
import { LOG_TYPES } from '../log-types.js';
import type { LogType } from '../log-types.js';
import type { LogDrain } from './log-drain.entity.js';

const EXAMPLE_URL = 'https://logs.example.com/otlp/v1/logs';
const optional = { optional: true };

const ABOUT = {
  url: 'The whole URL to which OTLP/HTTP is posted, as JSON. It can hold a user and a password.',
  headers: 'Headers for each request, such as `Authorization`. Their values are never shown.',
};

export class CreateLogDrainDto {
  @Name('Its name.', 'loki') name!: string;
  @OutboundUrl(ABOUT.url, EXAMPLE_URL) url!: string;
  @TextMap(ABOUT.headers, { 'X-Scope-OrgID': 'shop' }, optional) headers?: Record<string, string>;
  @TextList('The types of log to send. By default, all that you may read.', ['group', 'job'], {
    optional: true,
    minItems: 1,
    maxItems: LOG_TYPES.length,
    each: {
      max: 20,
      pattern: {
        test: new RegExp(`^(${LOG_TYPES.join('|')})$`),
        means: `one of ${LOG_TYPES.join(', ')}`,
      },
    },
  })
  resource_types?: LogType[];
}

export class UpdateLogDrainDto {
  @OutboundUrl(`${ABOUT.url} Another host gets none of the old headers.`, EXAMPLE_URL, optional)
  url?: string;
  @TextMap(`${ABOUT.headers} They replace the old ones.`, { 'X-Scope-OrgID': 'shop' }, optional)
  headers?: Record<string, string>;
}

export class LogDrainDto extends OwnedDto {
  @Out('Its name.', 'loki') name!: string;
  @Out('Its URL, without a password or a query.', EXAMPLE_URL) url!: string;
  @Out('The names of its headers.', ['X-Scope-OrgID']) header_names!: string[];
  @Out('The types of log that it sends.', ['group']) resource_types!: string[];
  @Out('How many lines the endpoint has accepted.', 1200) sent_lines!: number;
  @Out('How many it has refused for good, or have expired unsent.', 0) dropped_lines!: number;
  @Out('When the endpoint last accepted a request.', EXAMPLE_TIME, optional) last_sent_at?: Date;
  @Observed() observed!: ObservedDto;
}

export function healthOf({ lastSentAt, statusReason }: LogDrain): Assessment {
  if (statusReason) return { health: lastSentAt ? 'degraded' : 'failed', reason: statusReason };
  return lastSentAt
    ? { health: 'healthy' }
    : { health: 'progressing', reason: 'Nothing has been sent yet.' };
}

export const presentLogDrain = (drain: LogDrain): LogDrainDto =>
  presentOwned(drain, {
    name: drain.name,
    url: drain.shownUrl,
    header_names: drain.headerNames,
    resource_types: drain.types,
    sent_lines: drain.sentLines,
    dropped_lines: drain.droppedLines,
    last_sent_at: drain.lastSentAt ?? undefined,
    observed: observe(drain, healthOf(drain)),
  });
