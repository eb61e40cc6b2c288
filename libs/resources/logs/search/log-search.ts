import { Injectable } from '@nestjs/common';
import { addWarning, ApiError, definedIn, MINUTE_MS, SECOND_MS } from '#platform';
import { FreshLines } from '../fresh-lines.js';
import { LogEntries } from '../log-entries.js';
import type { LoggedLine } from '../log-entries.js';
import type { LogSegment } from '../log-segment.entity.js';
import type { LogPageDto, LogSearchQuery } from '../log.dto.js';
import { LogsStore } from '../logs.store.js';
import { SegmentsStore } from '../segments.store.js';
import { firstPageOf, MAX_COUNTED } from './line-order.js';
import type { Order } from './line-order.js';
import type { LogScope } from './log-scope.js';
import type { LineFilter, PageRequest } from './scan.js';
import { decodeCursor, encodeCursor, patternsOf, timeRangeOf } from './search-request.js';
import { SegmentScanner } from './segment-scanner.js';

/** Less than the time for which the blob of a segment that has been merged can still be read. */
const MAX_SEARCH_SECONDS = 25;
/** Older lines have been copied already, while workers run. */
const UNCOPIED_FOR_MS = MINUTE_MS;

const NOT_FRESH = 'The newest lines may be missing, since no worker could read them just now.';

/** A segment's or a line's time as a number that is lower for what comes first. */
const rankOf = (order: Order, timeMs: number) => (order === 'oldest' ? timeMs : -timeMs);
const startOf = (order: Order, { firstAt, lastAt }: LogSegment) =>
  rankOf(order, (order === 'oldest' ? firstAt : lastAt).getTime());

/** Finds one page of lines. It reads segments in the order of time, and only as many as it needs. */
@Injectable()
export class LogSearch {
  constructor(
    private readonly fresh: FreshLines,
    private readonly logs: LogsStore,
    private readonly segments: SegmentsStore,
    private readonly scanner: SegmentScanner,
    private readonly entries: LogEntries,
  ) {}

  async page(scope: LogScope, query: LogSearchQuery): Promise<LogPageDto> {
    const { tenantId, types, log, sources } = scope;
    const { order, limit } = query;
    const { from, to } = timeRangeOf(query, Date.now());
    const after = query.cursor === undefined ? undefined : decodeCursor(query.cursor);
    const endLine = after ? after.endLine : await this.beginSearch(scope, to);

    const [earliest, latest] =
      order === 'oldest' ? [after?.at ?? from, to] : [from, after?.at ?? to];
    const dateOf = (time?: string) => (time ? new Date(time) : undefined);
    const range = { from: dateOf(earliest), to: dateOf(latest) };
    const segments = await this.segments.matching({ tenantId, types, logId: log?.id, ...range });
    const filter = { patterns: patternsOf(query), sources, from, to, endLine };
    const { lines, count, isComplete } = await this.scan(segments, filter, { order, limit, after });

    const last = lines.at(-1);
    const hasMore = last && (count > lines.length || !isComplete);
    return {
      entries: await this.entries.present(lines),
      total: Math.min(count, MAX_COUNTED),
      is_total_capped: count > MAX_COUNTED || !isComplete,
      next_cursor: hasMore ? encodeCursor(last, endLine) : undefined,
      position: endLine,
    };
  }

  /** In one resource's log, resolves to the line at which all pages of the search end. */
  private async beginSearch({ tenantId, log }: LogScope, to?: string): Promise<number | undefined> {
    const isRecent = !to || Date.now() - Date.parse(to) < UNCOPIED_FOR_MS;
    const containers = { tenantId, ...definedIn({ logId: log?.id }) };
    if (isRecent && !(await this.fresh.copy(containers))) addWarning(NOT_FRESH);
    return log && ((await this.logs.find(tenantId, log.id))?.endLine ?? 0);
  }

  private async scan(segments: LogSegment[], filter: LineFilter, page: PageRequest) {
    const { order, limit } = page;
    const deadlineMs = performance.now() + MAX_SEARCH_SECONDS * SECOND_MS;
    let best = firstPageOf<LoggedLine>([], order, limit);
    let count = 0;
    for (const segment of segments.sort((a, b) => startOf(order, a) - startOf(order, b))) {
      const last = best.isFull ? best.lines.at(-1) : undefined;
      const isBeyondPage = last && startOf(order, segment) > rankOf(order, Date.parse(last.at));
      const isLate = performance.now() > deadlineMs;
      if (isBeyondPage && (count >= MAX_COUNTED || isLate)) {
        return { lines: best.lines, count, isComplete: false };
      }
      if (isLate) {
        const message = `The search was stopped after ${MAX_SEARCH_SECONDS} s. Name a resource, or a shorter range of time.`;
        throw new ApiError('RESOURCE_LIMIT_EXCEEDED', message, { limit: MAX_SEARCH_SECONDS });
      }
      const found = await this.scanner.scan(
        segment,
        filter,
        isBeyondPage ? { ...page, limit: 1 } : page,
      );
      count += found.count;
      if (found.count > 0 && !isBeyondPage)
        best = firstPageOf([...best.lines, ...found.lines], order, limit);
    }
    return { lines: best.lines, count, isComplete: true };
  }
}
