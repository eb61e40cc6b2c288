// From a request's query to what a search needs. All of it is pure.
import { isUUID } from 'class-validator';
import { z } from 'zod';
import { DAY_MS, invalidField } from '#platform';
import { lineTimeOf } from '../line-format.js';
import type { LogFilterQuery, LogSearchQuery } from '../log.dto.js';
import { MAX_RETENTION_DAYS } from '../retention/log-settings.entity.js';
import type { Place } from './line-order.js';

/** The last line of a page, and in one resource's log the line at which the first page ended the search. */
export interface Cursor extends Place {
  endLine?: number;
}

const CURSOR = z.object({
  at: z.iso.datetime({ precision: 9 }),
  logId: z.string().refine((id) => isUUID(id, 'loose')),
  number: z.int(),
  endLine: z.int().optional(),
});

export const encodeCursor = ({ at, logId, number }: Place, endLine?: number): string =>
  Buffer.from([at, logId, number, endLine].join(' ').trim()).toString('base64url');

export function decodeCursor(text: string): Cursor {
  const [at, logId, ...numbers] = Buffer.from(text, 'base64url').toString().split(' ');
  const [number, endLine] = numbers.map(Number);
  const { data } = CURSOR.safeParse({ at, logId, number, endLine });
  if (!data) throw invalidField('cursor', 'must be the next_cursor of an earlier page');
  return data;
}

export function patternsOf({ search, pattern, ignore_case }: LogFilterQuery): RegExp[] {
  const literal = search?.replace(/[\\^$.*+?()[\]{}|]/g, '\\$&');
  return [
    ...(literal ? [new RegExp(literal, 'i')] : []),
    ...(pattern ? [new RegExp(pattern, ignore_case ? 'i' : '')] : []),
  ];
}

/** Keeps the decimals that a `Date` would drop, so that a line's own timestamp selects that line. */
function exactTimeOf(time: string): string {
  const decimals = /\.(\d+)/.exec(time)?.[1] ?? '';
  return lineTimeOf(new Date(time)).replace(/\.\d+/, `.${decimals.padEnd(9, '0')}`);
}

export function timeRangeOf({ start_time: start, end_time: end }: LogSearchQuery, nowMs: number) {
  const limit = `${MAX_RETENTION_DAYS} days, which is the longest that logs are kept`;
  const endMs = end ? Date.parse(end) : nowMs;
  if (end && !(endMs >= 0 && endMs < Date.parse('9999-01-01'))) {
    throw invalidField('end_time', 'must be between the years 1970 and 9998');
  }
  if (start && end && Date.parse(start) > endMs) {
    throw invalidField('start_time', 'must not be later than the end of the range');
  }
  if (start && Math.abs(endMs - Date.parse(start)) > MAX_RETENTION_DAYS * DAY_MS) {
    throw invalidField('start_time', `makes the range longer than ${limit}`);
  }
  return { from: start && exactTimeOf(start), to: end && exactTimeOf(end) };
}
