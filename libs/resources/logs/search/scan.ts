// Finds the matching lines of one segment. It runs in a thread, so it imports only pure files.
import { constants, gunzipSync } from 'node:zlib';
import { decodeLines } from '../line-format.js';
import type { NumberedLine } from '../line-format.js';
import { comparePlaces, firstPageOf } from './line-order.js';
import type { Order, Place } from './line-order.js';

export interface LineFilter {
  /** A line must match them all. */
  patterns: RegExp[];
  sources?: number[];
  /** The first and the last time that count. */
  from?: string;
  to?: string;
  /** Only the lines whose numbers are from `firstLine` up to, but not including, `endLine`. */
  firstLine?: number;
  endLine?: number;
}

export interface PageRequest {
  order: Order;
  limit: number;
  after?: Place;
}

export interface Scan {
  segment: { logId: string; firstLine: number; textBytes: number; data: Uint8Array };
  filter: LineFilter;
  /** Without this, all matching lines come back, in the order of their numbers. */
  page?: PageRequest;
}

export interface ScanResult {
  lines: (NumberedLine & Place)[];
  count: number;
}

export function scan({ segment, filter, page }: Scan): ScanResult {
  const { patterns, sources, from = '', to, firstLine = 0, endLine = Infinity } = filter;
  const chunkSize = Math.max(segment.textBytes + 1, constants.Z_MIN_CHUNK);
  const text = gunzipSync(segment.data, { chunkSize }).toString();
  const isWanted = (message: string) => patterns.every((pattern) => pattern.test(message));
  const lines = decodeLines(text, segment.firstLine, isWanted)
    .filter(({ number }) => number >= firstLine && number < endLine)
    .filter(
      ({ at, source }) => at >= from && at <= (to ?? at) && sources?.includes(source) !== false,
    )
    .map((line) => Object.assign(line, { logId: segment.logId }));
  if (!page) return { lines, count: lines.length };

  const { order, limit, after } = page;
  const later = after ? lines.filter((line) => comparePlaces(order, line, after) > 0) : lines;
  return { lines: firstPageOf(later, order, limit).lines, count: later.length };
}
