import { buffer } from 'node:stream/consumers';
import { Injectable } from '@nestjs/common';
import { DamagedBlob, log } from '#platform';
import { Blobs } from '#resources/blobs';
import type { LogSegment } from './log-segment.entity.js';

@Injectable()
export class SegmentReader {
  constructor(private readonly blobs: Blobs) {}

  /**
   * A segment's gzipped text. Undefined if its blob is missing or damaged, as it can be after the
   * control database has been restored. One such segment must not hide all the others.
   */
  async read({ data, blob, logId }: LogSegment): Promise<Buffer | undefined> {
    if (!blob) return data ?? undefined;
    try {
      return await buffer(this.blobs.read([blob]));
    } catch (err) {
      if (!(err instanceof DamagedBlob)) throw err;
      log.warn({ err, log_id: logId, key: blob.key }, 'a part of a log is damaged');
      return undefined;
    }
  }
}
