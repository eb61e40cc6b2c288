import { Injectable } from '@nestjs/common';
import { pause, SECOND_MS, Streamed } from '#platform';
import { FreshLines } from '../fresh-lines.js';
import { LogEntries } from '../log-entries.js';
import type { LogFollowQuery } from '../log.dto.js';
import { SegmentsStore } from '../segments.store.js';
import type { LogScope } from './log-scope.js';
import type { LineFilter } from './scan.js';
import { patternsOf } from './search-request.js';
import { SegmentScanner } from './segment-scanner.js';
import { LOG_PERMISSIONS } from '../log-types.js';

const POLL_MS = 0.5 * SECOND_MS;
const KEEP_ALIVE_MS = 15 * SECOND_MS;
const SEGMENTS_AT_ONCE = 20;

/** Streams a log's new lines as server-sent events, in the order in which they were stored. */
@Injectable()
export class LogFeed {
  constructor(
    private readonly fresh: FreshLines,
    private readonly segments: SegmentsStore,
    private readonly scanner: SegmentScanner,
    private readonly entries: LogEntries,
  ) {}

  open({ tenantId, types, log, sources }: LogScope, query: LogFollowQuery): Streamed {
    if (!log) throw new Error("Only one resource's log can be followed");
    const firstLine = Math.min(query.position ?? Infinity, log.endLine);
    const filter = { patterns: patternsOf(query), sources, firstLine };
    const events = (signal: AbortSignal) =>
      this.follow({ tenantId, logId: log.id }, filter, signal);
    return new Streamed(
      events,
      false,
      types.map((type) => LOG_PERMISSIONS[type]),
    );
  }

  private async *follow(
    scope: { tenantId: string; logId: string },
    filter: LineFilter & { firstLine: number },
    signal: AbortSignal,
  ): AsyncGenerator<string> {
    let { firstLine } = filter;
    let keptAliveAtMs = -Infinity;
    while (!signal.aborted) {
      if (performance.now() - keptAliveAtMs > KEEP_ALIVE_MS) {
        keptAliveAtMs = performance.now();
        yield `id: ${firstLine}\n\n`;
      }
      const segments = await this.segments.fromLine(scope.logId, firstLine, SEGMENTS_AT_ONCE);
      for (const segment of segments) {
        const { lines } = await this.scanner.scan(segment, { ...filter, firstLine });
        const entries = await this.entries.present(lines);
        yield entries
          .map(
            (entry, at) =>
              `id: ${(lines[at]?.number ?? 0) + 1}\ndata: ${JSON.stringify(entry)}\n\n`,
          )
          .join('');
        firstLine = segment.endLine;
      }
      if (segments.length === SEGMENTS_AT_ONCE) continue;
      await pause(POLL_MS, signal);
      await this.fresh.copy(scope);
    }
  }
}
