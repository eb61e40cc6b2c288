import { Injectable } from '@nestjs/common';
import { addWarning } from '#platform';
import type { LogSegment } from '../log-segment.entity.js';
import { ScanThreads } from '../scan-threads.js';
import { SegmentReader } from '../segment-reader.js';
import type { LineFilter, PageRequest, ScanResult } from './scan.js';

const NOTHING: ScanResult = { lines: [], count: 0 };

@Injectable()
export class SegmentScanner {
  constructor(
    private readonly reader: SegmentReader,
    private readonly threads: ScanThreads,
  ) {}

  async scan(segment: LogSegment, filter: LineFilter, page?: PageRequest): Promise<ScanResult> {
    const { tenantId, logId, firstLine, endLine, firstAt, lastAt, textBytes, sources } = segment;
    if (filter.sources && !sources.some((it) => filter.sources?.includes(it))) return NOTHING;
    const stored = await this.reader.read(segment);
    if (!stored) {
      const span = `from ${firstAt.toISOString()} to ${lastAt.toISOString()}`;
      addWarning(
        `${endLine - firstLine} lines ${span} are damaged in the blob store, and left out.`,
      );
      return NOTHING;
    }
    // A small buffer is a view of a shared one, all of which would be copied to the thread.
    const data = new Uint8Array(stored);
    return this.threads.scan(tenantId, {
      segment: { logId, firstLine, textBytes, data },
      filter,
      page,
    });
  }
}
