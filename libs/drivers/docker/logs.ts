import { Injectable } from '@nestjs/common';
import { BYTES_PER_MB, definedIn, SECOND_MS } from '#platform';
import { get } from './connect.js';
import { Engine } from './engine.js';
import { framesOf } from './streams.js';

const MAX_EXCERPT_BYTES = 4 * BYTES_PER_MB;
/**
 * Docker reads a tail from the end of the log file, but scans the whole file for `since` alone. So
 * a short tail is tried first.
 */
const SHORT_TAIL_LINES = 200;
const MAX_EXCERPT_LINES = 50_000;

/**
 * The position after a line: the line's timestamp, and how many lines with that timestamp have been
 * read.
 */
export interface LogCursor {
  at: string;
  lines: number;
}

export interface LogExcerpt {
  text: string;
  /** Undefined while the log is empty. */
  cursor?: LogCursor;
  /** The log no longer has the line at the given cursor, so lines before `text` may be lost. */
  hasGap?: boolean;
}

interface LogLine {
  at: string;
  bytes: Buffer;
}

/**
 * Reads container logs. No read depends on an open stream, so following a log survives a rotation,
 * a restart and a change of worker.
 */
@Injectable()
export class Logs {
  constructor(private readonly engine: Engine) {}

  async tail(containerId: string, count: number): Promise<LogExcerpt> {
    const lines: LogLine[] = [];
    let bytes = 0;
    // At least one line is read, to get a cursor.
    for await (const line of this.read(containerId, { tail: Math.max(count, 1) })) {
      lines.push(line);
      bytes += line.bytes.length;
      while (bytes > MAX_EXCERPT_BYTES) bytes -= lines.shift()?.bytes.length ?? bytes;
    }
    return { text: count > 0 ? textOf(lines) : '', cursor: lines.reduce(advance, undefined) };
  }

  /** Reads what was written after `cursor`. A large backlog comes in several excerpts. */
  async after(containerId: string, cursor?: LogCursor): Promise<LogExcerpt> {
    const since = cursor && unixTime(cursor.at);
    let lines = await this.firstOf(containerId, { since, tail: SHORT_TAIL_LINES });
    const isIncomplete = lines.length >= SHORT_TAIL_LINES || sizeOf(lines) >= MAX_EXCERPT_BYTES;
    if (isIncomplete) lines = await this.firstOf(containerId, { since });

    let known = cursor?.lines ?? 0;
    const fresh = lines.filter(({ at }) => at !== cursor?.at || known-- <= 0);
    const hasGap = cursor && fresh.length > 0 && !lines.some(({ at }) => at === cursor.at);
    return { text: textOf(fresh), cursor: fresh.reduce(advance, cursor), hasGap };
  }

  /**
   * Yields the last line if it is newer than `sinceMs`, and every later line, until the container
   * stops or `signal` aborts.
   */
  async *follow(containerId: string, sinceMs: number, signal: AbortSignal): AsyncGenerator<string> {
    const query = { follow: true, tail: 1, since: sinceMs / SECOND_MS };
    for await (const { bytes } of this.read(containerId, query, signal)) yield bytes.toString();
  }

  private async firstOf(containerId: string, query: object): Promise<LogLine[]> {
    const lines: LogLine[] = [];
    let bytes = 0;
    for await (const line of this.read(containerId, query)) {
      lines.push(line);
      bytes += line.bytes.length;
      if (bytes >= MAX_EXCERPT_BYTES || lines.length >= MAX_EXCERPT_LINES) break;
    }
    return lines;
  }

  private async *read(
    containerId: string,
    query: object,
    signal?: AbortSignal,
  ): AsyncGenerator<LogLine> {
    const options = { ...definedIn(query), stdout: true, stderr: true, timestamps: true };
    const body = await this.engine.stream(
      (docker, { abortSignal }) =>
        get(docker, `/containers/${containerId}/logs`, { options, abortSignal, isStream: true }),
      signal,
    );
    for await (const { bytes } of framesOf(body)) {
      const space = bytes.indexOf(' ');
      yield { at: bytes.toString('latin1', 0, space), bytes: bytes.subarray(space + 1) };
    }
  }
}

const sizeOf = (lines: LogLine[]) => lines.reduce((sum, { bytes }) => sum + bytes.length, 0);
const textOf = (lines: LogLine[]) => Buffer.concat(lines.map(({ bytes }) => bytes)).toString();

/** Docker's timestamps have a fixed width, so they can be compared as text. */
function advance(cursor: LogCursor | undefined, { at }: LogLine): LogCursor {
  if (!cursor || at > cursor.at) return { at, lines: 1 };
  return at === cursor.at ? { at, lines: cursor.lines + 1 } : cursor;
}

function unixTime(at: string): string {
  const nanoseconds = /\.(\d+)/.exec(at)?.[1] ?? '0';
  return `${Math.floor(Date.parse(at) / SECOND_MS)}.${nanoseconds}`;
}
