import { IntersectionType } from '@nestjs/swagger';
import { EXAMPLE_ID, Field, Flag, Int, OneOf, Out, Text, textFault, Time } from '#platform';
import { STREAMS } from './line-format.js';
import { LOG_TYPES } from './log-types.js';
import type { LogType } from './log-types.js';
import { MAX_COUNTED, ORDERS } from './search/line-order.js';
import type { Order } from './search/line-order.js';

const MAX_PATTERN_LENGTH = 500;
const optional = { optional: true };

function patternFault(value: unknown): string | undefined {
  const fault = textFault(value, { max: MAX_PATTERN_LENGTH, verbatim: true });
  if (fault) return fault;
  if (/\[:[a-z]+:\]/.test(String(value))) {
    return 'has a class such as [:digit:], which JavaScript lacks. Use \\d, \\s, \\w or a range';
  }
  try {
    new RegExp(String(value));
    return undefined;
  } catch (error) {
    if (!(error instanceof SyntaxError)) throw error;
    return `is not a regular expression: ${String(error.message.split(': ').at(-1)).toLowerCase()}`;
  }
}

export class LogFilterQuery {
  @OneOf("Only logs of this type. A group's members count as instances too.", LOG_TYPES, optional)
  resource_type?: LogType;
  @Text('Only lines that contain this text, in any letter case.', 'error', {
    max: MAX_PATTERN_LENGTH,
    verbatim: true,
    optional: true,
  })
  search?: string;
  @Field("Only lines that match this regular expression, in JavaScript's syntax.", ' 5\\d\\d ', {
    optional: true,
    schema: { type: 'string', maxLength: MAX_PATTERN_LENGTH },
    fault: patternFault,
  })
  pattern?: string;
  @Flag('`pattern` matches in any letter case.', { default: false }) ignore_case!: boolean;
}

class LogPageQuery {
  @Time('Only lines from this time on.', optional) start_time?: string;
  @Time('Only lines up to this time.', optional) end_time?: string;
  @OneOf('Which lines come first.', ORDERS, { default: 'newest' }) order!: Order;
  @Int('The most lines to return. A page also ends at 8 MiB.', 100, {
    min: 1,
    max: MAX_COUNTED,
    default: 100,
  })
  limit!: number;
  @Text('`next_cursor` of the page before.', '', { max: 300, optional: true }) cursor?: string;
}

export class LogSearchQuery extends IntersectionType(LogFilterQuery, LogPageQuery) {}

export class LogFollowQuery extends LogFilterQuery {
  @Int("Begin here: a search's `position`, or the last event's id. By default, at the end.", 0, {
    min: 0,
    max: Number.MAX_SAFE_INTEGER,
    optional: true,
  })
  position?: number;
}

export class LogEntryDto {
  @Out('Identifies the line.', `${EXAMPLE_ID}:41`) id!: string;
  @Out('The resource that wrote it, which may be gone.', EXAMPLE_ID) resource_id!: string;
  @Out("That resource's type.", 'instance', { enum: LOG_TYPES }) resource_type!: string;
  @Out("That resource's name.", 'web-k3x9p') resource_name!: string;
  @Out('Its group, if it is or was a member of one.', EXAMPLE_ID, optional) group_id?: string;
  @Out("That group's name.", 'web', optional) group_name?: string;
  @Out('`cloudyard` marks a line that says what is missing.', 'stdout', { enum: STREAMS })
  stream!: string;
  @Out('The line. It can hold any character but a newline.', 'GET / 200') message!: string;
  @Out('When it was written, to the nanosecond.', '2026-01-15T09:30:00.123456789Z')
  timestamp!: string;
}

export class LogPageDto {
  @Out('The lines, in the order asked for.', [LogEntryDto]) entries!: LogEntryDto[];
  @Out(`How many lines match, from this page on, up to ${MAX_COUNTED}.`, 1) total!: number;
  @Out('More lines may match than `total`.', false) is_total_capped!: boolean;
  @Out('If more lines may follow: send it as `cursor`.', 'WyIyMDI2Il0', optional)
  next_cursor?: string;
  @Out(
    "In one resource's log: where its stream goes on from what this search covers.",
    42,
    optional,
  )
  position?: number;
}
