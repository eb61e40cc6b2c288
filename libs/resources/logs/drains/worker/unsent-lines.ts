import { promisify } from 'node:util';
import { gunzip } from 'node:zlib';
import { Injectable } from '@nestjs/common';
import { BYTES_PER_MB } from '#platform';
import { decodeLines } from '../../line-format.js';
import type { LoggedLine } from '../../log-entries.js';
import type { LogSegment } from '../../log-segment.entity.js';
import { SegmentReader } from '../../segment-reader.js';
import { SegmentsStore } from '../../segments.store.js';
import { DrainPositionsStore } from '../drain-positions.store.js';
import type { LogDrain } from '../log-drain.entity.js';

const LOGS_AT_ONCE = 200;
const SEGMENTS_AT_ONCE = 20;
const MAX_BATCH_LINES = 2000;
/** A request then stays below Loki's default limit of 4 MB, whatever JSON has to escape. */
const MAX_BATCH_CHARACTERS = BYTES_PER_MB / 2;

const decompress = promisify(gunzip);

/** What one request sends. */
export class Batch {
  readonly lines: LoggedLine[] = [];
  /** Where each log stands once this batch has been sent. */
  readonly nextLines = new Map<string, number>();
  /** The lines that this batch passes over, since they have expired or are damaged. */
  missingLines = 0;
  characters = 0;

  get isFull(): boolean {
    return this.lines.length >= MAX_BATCH_LINES || this.characters >= MAX_BATCH_CHARACTERS;
  }
}

/** Reads what a drain has yet to send, a little of each log in turn. */
@Injectable()
export class UnsentLines {
  constructor(
    private readonly positions: DrainPositionsStore,
    private readonly segments: SegmentsStore,
    private readonly reader: SegmentReader,
  ) {}

  async *batchesOf(drain: LogDrain): AsyncGenerator<Batch> {
    let batch = new Batch();
    for (const position of await this.positions.behind(drain, LOGS_AT_ONCE)) {
      const { logId } = position;
      let { nextLine } = position;
      for (const segment of await this.segments.fromLine(logId, nextLine, SEGMENTS_AT_ONCE)) {
        const lines = (await this.linesOf(segment)).filter(({ number }) => number >= nextLine);
        batch.missingLines += segment.endLine - nextLine - lines.length;
        for (const line of lines) {
          if (batch.isFull) {
            yield batch;
            batch = new Batch();
          }
          batch.lines.push({ logId, ...line });
          batch.characters += line.message.length;
          batch.nextLines.set(logId, line.number + 1);
        }
        nextLine = segment.endLine;
        batch.nextLines.set(logId, nextLine);
      }
    }
    if (batch.nextLines.size > 0) yield batch;
  }

  private async linesOf(segment: LogSegment) {
    const data = await this.reader.read(segment);
    return data ? decodeLines((await decompress(data)).toString(), segment.firstLine) : [];
  }
}
