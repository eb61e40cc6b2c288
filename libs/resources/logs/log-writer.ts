import { promisify } from 'node:util';
import { constants, gzip } from 'node:zlib';
import { Injectable } from '@nestjs/common';
import { databaseNow } from '#platform';
import { encodeLine, lineTimeOf, NO_SOURCE } from './line-format.js';
import type { Line } from './line-format.js';
import { SEGMENT_BYTES } from './log-segment.entity.js';
import type { LogOwner } from './log.entity.js';
import { LogsStore } from './logs.store.js';
import { SegmentsStore } from './segments.store.js';
import type { NewSegment } from './segments.store.js';

/** The length at which Docker splits a line too. */
const PIECE_OF_A_LINE = /[^]{1,16384}/gu;

const compress = promisify(gzip);

/** Adds lines to logs, in the caller's transaction. So they are stored once, or not at all. */
@Injectable()
export class LogWriter {
  constructor(
    private readonly logs: LogsStore,
    private readonly segments: SegmentsStore,
  ) {}

  /** For output that a worker has already read and masked, such as a build's. It is stamped now. */
  async appendText(owner: LogOwner, text: string): Promise<void> {
    if (!text) return;
    const at = lineTimeOf(databaseNow());
    const lines = text
      .replace(/\r?\n$/, '')
      .split(/\r?\n/)
      .flatMap((line) => line.match(PIECE_OF_A_LINE) ?? [''])
      .map((message): Line => ({ at, stream: 'stdout', source: NO_SOURCE, message }));
    await this.logs.ensure(owner);
    await this.append(new Map([[owner.id, lines]]));
  }

  /** @param linesByLog has the lines of each log in the order of time. The logs must exist. */
  async append(linesByLog: Map<string, Line[]>): Promise<void> {
    const unwritten = [...linesByLog].map(([logId, lines]) => ({ logId, parts: split(lines) }));
    // One statement can add only one segment to each log.
    for (let round = 0; unwritten.some(({ parts }) => parts[round]); round++) {
      const segments: NewSegment[] = [];
      for (const { logId, parts } of unwritten) {
        const part = parts[round];
        if (part) segments.push(await segmentOf(logId, part));
      }
      await this.segments.append(segments);
    }
  }
}

function split(lines: Line[]): Line[][] {
  const parts: Line[][] = [];
  let length = Infinity;
  for (const line of lines) {
    if (length >= SEGMENT_BYTES) {
      parts.push([]);
      length = 0;
    }
    parts.at(-1)?.push(line);
    length += line.at.length + line.message.length;
  }
  return parts;
}

/** It is compressed quickly, since a merge soon compresses it anew. */
async function segmentOf(logId: string, lines: Line[]): Promise<NewSegment> {
  const text = Buffer.from(lines.map(encodeLine).join(''));
  return {
    logId,
    lineCount: lines.length,
    firstAt: new Date(lines[0]?.at ?? NaN),
    lastAt: new Date(lines.at(-1)?.at ?? NaN),
    sources: [...new Set(lines.map(({ source }) => source))],
    textBytes: text.length,
    data: await compress(text, { level: constants.Z_BEST_SPEED }),
  };
}
