import { promisify } from 'node:util';
import { gunzip, gzip } from 'node:zlib';
import { Injectable } from '@nestjs/common';
import { BYTES_PER_MB, databaseNow, SECOND_MS } from '#platform';
import type { StoredBlob } from '#platform';
import { LeaderTask } from '#reconcile';
import type { Term } from '#reconcile';
import { Blobs } from '#resources/blobs';
import { LAST_LEVEL, SEGMENT_BYTES } from '../log-segment.entity.js';
import type { LogSegment } from '../log-segment.entity.js';
import { SegmentReader } from '../segment-reader.js';
import { SegmentsStore } from '../segments.store.js';
import type { MergeGroup } from '../segments.store.js';

/** While the blob store refuses writes, a tenant's new lines may take this much of the control database. */
const MAX_BACKLOG_BYTES = 64 * BYTES_PER_MB;
/** Higher levels take twice the time, for logs that are a few percent smaller. */
const GZIP_LEVEL = 4;

const [compress, decompress] = [promisify(gzip), promisify(gunzip)];

/** Moves new segments into the blob store, and merges small ones there, so that a log has few. */
@Injectable()
export class SegmentMergeTask extends LeaderTask {
  readonly everyMs = 5 * SECOND_MS;
  private tenantsBehind: string[] = [];

  constructor(
    private readonly segments: SegmentsStore,
    private readonly reader: SegmentReader,
    private readonly blobs: Blobs,
  ) {
    super();
  }

  /** Such a tenant's output is left in Docker's own files for now. */
  isBehind(tenantId: string): boolean {
    return this.tenantsBehind.includes(tenantId);
  }

  /** Each round merges once in each log, so a busy log holds up no other. */
  async perform(term: Term): Promise<void> {
    while (!term.signal.aborted) {
      const due = await this.segments.dueForMerge();
      this.tenantsBehind =
        due.length > 0 ? await this.segments.tenantsWithBacklogOver(MAX_BACKLOG_BYTES) : [];
      if (due.length === 0) return;
      for (const group of due) await this.merge(group, term);
    }
  }

  private async merge(group: MergeGroup, term: Term): Promise<void> {
    const run = consecutiveOf(await this.segments.oldestIn(group));
    const [first] = run;
    if (!first) return;
    if (first.blob && run.length === 1) {
      return term.write(() => this.segments.setLevel(first, first.level + 1));
    }
    const parts: Buffer[] = [];
    for (const segment of run) {
      const part = await this.reader.read(segment);
      // A damaged segment stays, so that a search can say what is missing.
      if (!part) return term.write(() => this.segments.setLevel(segment, LAST_LEVEL));
      parts.push(part);
    }
    // Gzip files that are joined are one gzip file.
    const text = await decompress(Buffer.concat(parts), { chunkSize: BYTES_PER_MB });
    const data = await compress(text, { level: GZIP_LEVEL, chunkSize: BYTES_PER_MB });
    await this.blobs.write('logs', [data], (blob) =>
      term.write(() => this.replace(run, mergedOf(first, run, blob))),
    );
  }

  private async replace(run: LogSegment[], merged: LogSegment): Promise<void> {
    const deleted = await this.segments.delete(run);
    if (deleted.length < run.length)
      throw new Error('Segments expired while they were being merged');
    await this.blobs.release(deleted.filter((blob) => blob !== null));
    await this.segments.insert(merged);
  }
}

/** The first segments, up to where lines are missing or belong to another level. */
function consecutiveOf(segments: LogSegment[]): LogSegment[] {
  const gap = segments.findIndex(
    ({ firstLine }, at) => at > 0 && firstLine !== segments[at - 1]?.endLine,
  );
  return gap < 0 ? segments : segments.slice(0, gap);
}

function mergedOf(first: LogSegment, run: LogSegment[], blob: StoredBlob): LogSegment {
  const textBytes = run.reduce((sum, segment) => sum + segment.textBytes, 0);
  return {
    logId: first.logId,
    tenantId: first.tenantId,
    firstLine: first.firstLine,
    endLine: Math.max(...run.map(({ endLine }) => endLine)),
    firstAt: new Date(Math.min(...run.map(({ firstAt }) => firstAt.getTime()))),
    lastAt: new Date(Math.max(...run.map(({ lastAt }) => lastAt.getTime()))),
    sources: [...new Set(run.flatMap(({ sources }) => sources))],
    textBytes,
    storedBytes: blob.sizeBytes,
    level: textBytes >= SEGMENT_BYTES / 2 ? LAST_LEVEL : first.level + 1,
    data: null,
    blob,
    createdAt: databaseNow(),
  };
}
