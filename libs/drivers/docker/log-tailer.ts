import { crc32 } from 'node:zlib';
import { Injectable } from '@nestjs/common';
import { definedIn } from '#platform';
import { get } from './connect.js';
import { Engine } from './engine.js';
import { frameBatchesOf } from './streams.js';
import type { Frame } from './streams.js';

const SPARE_TAIL_LINES = 8;
const TAIL_GROWTH = 8;
const MAX_TAIL_LINES = 100_000;
/** Docker cannot read past a damaged part of its file. What follows is then read from the end. */
const LINES_AFTER_DAMAGE = 100;

/**
 * Identifies the last line that has been read. A time alone would not do: Docker stamps stdout and
 * stderr apart, so its file is not quite in the order of time, and a host's clock can be set back.
 */
export interface LogBookmark {
  at: string;
  checksum: number;
  /** How many lines in a row had this time and this checksum. */
  repeats: number;
}

export interface LineSink {
  /** @param at is in RFC 3339, with nine decimals. @param bytes is at most 16 KiB, and may end in a newline. */
  add(at: string, from: Frame['from'], bytes: Buffer): void;
}

export interface TailedLines<Sink> {
  sink: Sink;
  /** The given bookmark, if there was no new line. */
  bookmark: LogBookmark | null;
  /** The bookmarked line is no longer in the log, so lines are missing before the first new one. */
  hasGap: boolean;
}

/** One pass over a log, or over its tail. */
class Pass<Sink extends LineSink> {
  lineCount = 0;
  isDamaged = false;
  hasPassedBookmark = false;
  /** The first line is later than the bookmark, or is one of its repeats. */
  beginsTooLate = false;
  private repeatsSeen = 0;
  private last?: { at: string; bytes: Buffer; repeats: number };

  /** @param isByTime takes what is later than the bookmark, and does not look for its line. */
  constructor(
    readonly sink: Sink,
    private readonly after: LogBookmark | null,
    private readonly isByTime: boolean,
  ) {}

  get bookmark(): LogBookmark | null {
    if (!this.last) return this.after;
    const { at, bytes, repeats } = this.last;
    return { at, checksum: crc32(bytes), repeats };
  }

  /** Returns false if there is no use in reading on. */
  take({ from, bytes: stamped, isEngineError }: Frame): boolean {
    this.isDamaged = isEngineError;
    if (isEngineError) return false;
    const space = stamped.indexOf(' ');
    const at = stamped.toString('latin1', 0, space);
    const bytes = stamped.subarray(space + 1);
    const { after } = this;
    this.lineCount++;
    if (!after || this.hasPassedBookmark || (this.isByTime && at > after.at)) {
      this.sink.add(at, from, bytes);
      this.remember(at, bytes);
      return true;
    }
    if (this.isByTime) return true;

    const isBookmarked = at === after.at && crc32(bytes) === after.checksum;
    if (isBookmarked && ++this.repeatsSeen === after.repeats) {
      this.hasPassedBookmark = true;
      this.last = { at, bytes, repeats: after.repeats };
    }
    if (this.lineCount > 1) return true;
    this.beginsTooLate = isBookmarked || at > after.at;
    return at <= after.at;
  }

  private remember(at: string, bytes: Buffer): void {
    const { last } = this;
    if (last?.at === at && last.bytes.equals(bytes)) last.repeats++;
    else this.last = { at, bytes, repeats: 1 };
  }
}

/**
 * Reads the lines that a container has written since a bookmark, each once. It holds no stream open:
 * Docker can hang or skip lines when it rotates a log that is being followed.
 */
@Injectable()
export class LogTailer {
  constructor(private readonly engine: Engine) {}

  /**
   * Docker reads a tail from the end of its files, and decodes all of them for anything else. So this
   * asks for longer and longer tails, until one reaches back to the bookmark.
   * @param newSink is called for each try. Only the returned sink counts.
   */
  async readAfter<Sink extends LineSink>(
    containerId: string,
    after: LogBookmark | null,
    expectedLines: number,
    newSink: () => Sink,
  ): Promise<TailedLines<Sink>> {
    const read = (tail?: number, isByTime = false) =>
      this.read(containerId, tail, new Pass(newSink(), after, isByTime));
    const resultOf = ({ sink, bookmark }: Pass<Sink>, hasGap = false) => ({
      sink,
      bookmark,
      hasGap: hasGap && bookmark !== after,
    });
    if (!after) return resultOf(await read());

    const shortest = Math.ceil(expectedLines) + after.repeats + SPARE_TAIL_LINES;
    for (let tail = shortest; tail <= MAX_TAIL_LINES; tail *= TAIL_GROWTH) {
      const pass = await read(tail);
      const isExact = !pass.beginsTooLate || pass.lineCount < tail;
      if (pass.hasPassedBookmark && isExact && !pass.isDamaged) return resultOf(pass);
    }
    const whole = await read();
    const isStuck = whole.isDamaged && (whole.bookmark?.at ?? after.at) === after.at;
    if (whole.hasPassedBookmark && !isStuck) return resultOf(whole);
    return resultOf(await read(isStuck ? LINES_AFTER_DAMAGE : undefined, true), true);
  }

  private async read<Sink extends LineSink>(
    containerId: string,
    tail: number | undefined,
    pass: Pass<Sink>,
  ): Promise<Pass<Sink>> {
    const options = { ...definedIn({ tail }), stdout: true, stderr: true, timestamps: true };
    const body = await this.engine.stream((docker, { abortSignal }) =>
      get(docker, `/containers/${containerId}/logs`, { options, abortSignal, isStream: true }),
    );
    for await (const frames of frameBatchesOf(body)) {
      if (!frames.every((frame) => pass.take(frame))) break;
    }
    return pass;
  }
}
