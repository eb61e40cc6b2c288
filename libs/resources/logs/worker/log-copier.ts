import { Injectable } from '@nestjs/common';
import { CONFLICT, DockerError, ignoreStatus, LogTailer, NOT_FOUND } from '#drivers';
import { Database, databaseNow, SECOND_MS } from '#platform';
import type { Line } from '../line-format.js';
import { SEGMENT_BYTES } from '../log-segment.entity.js';
import type { LogSource } from '../log-source.entity.js';
import { LogWriter } from '../log-writer.js';
import { compareByTime } from '../search/line-order.js';
import { SourcesStore } from '../sources.store.js';
import type { SourceAdvance } from '../sources.store.js';
import { FloodLimit } from './flood-limit.js';

/** The floods of one tenant get about a tenth of the time of a core. */
const REST_PER_READING_TIME = 9;
/** A tail is this much longer than a container's last rate suggests. */
const TAIL_MARGIN = 1.2;
/** By then the leader has read the container again. */
const RATE_HOLDS_MS = 6 * SECOND_MS;
/** A worker does not learn of every removal, so it forgets all rates when it has this many. */
const MAX_RATES = 20_000;

interface Reading {
  logId: string;
  lines: Line[];
  bytes: number;
  advance: SourceAdvance;
}

export const isResting = ({ restsUntil }: LogSource): boolean =>
  restsUntil !== null && restsUntil > databaseNow();

/**
 * Copies containers' new lines into their logs. The lines commit together with the bookmark after
 * them, and only if no other worker has moved that bookmark. So any worker may copy at any time, with
 * no lease, and no line is lost or doubled.
 */
@Injectable()
export class LogCopier {
  /** How fast each container wrote when this worker last read it. Silent ones are left out. */
  private readonly rates = new Map<number, { linesPerMs: number; readAtMs: number }>();

  constructor(
    private readonly db: Database,
    private readonly tailer: LogTailer,
    private readonly sources: SourcesStore,
    private readonly writer: LogWriter,
  ) {}

  linesPerSecondOf(source: number): number {
    return (this.rates.get(source)?.linesPerMs ?? 0) * SECOND_MS;
  }

  /**
   * Copies from containers of the current host. Resolves to false if another worker copied one of them
   * meanwhile, and so may have stopped at an earlier line.
   * @param floodCount is how many of their tenant's containers are flooding.
   */
  async copy(sources: LogSource[], floodCount = 1): Promise<boolean> {
    let unstored: Reading[] = [];
    let isAllStored = true;
    for (const source of sources) {
      const reading = await this.read(source, floodCount);
      if (reading) unstored.push(reading);
      if (unstored.reduce((sum, { bytes }) => sum + bytes, 0) < SEGMENT_BYTES) continue;
      isAllStored = (await this.store(unstored)) && isAllStored;
      unstored = [];
    }
    return (await this.store(unstored)) && isAllStored;
  }

  async forget({ number }: LogSource): Promise<void> {
    this.rates.delete(number);
    await this.sources.markGone(number);
  }

  private async read(source: LogSource, floodCount: number): Promise<Reading | undefined> {
    const { number, logId, version, progress: before } = source;
    const startedAtMs = performance.now();
    const { linesPerMs = 0, readAtMs = startedAtMs } = this.rates.get(number) ?? {};
    const unreadMs = Math.min(startedAtMs - readAtMs, RATE_HOLDS_MS);
    const found = await this.tail(source, linesPerMs * unreadMs * TAIL_MARGIN);
    if (!found?.bookmark || found.sink.lineCount === 0) {
      this.rates.delete(number);
      return undefined;
    }

    const { sink, bookmark, hasGap } = found;
    sink.finish(hasGap);
    const { lines, lineCount, lastAt, allowanceBytes, keptBytes } = sink;
    const spanMs = Date.parse(lastAt) - Date.parse(before?.lastAt ?? lines[0]?.at ?? lastAt);
    const rate = lineCount / Math.max(spanMs, SECOND_MS / 2);
    if (this.rates.size >= MAX_RATES) this.rates.clear();
    this.rates.set(number, { linesPerMs: rate, readAtMs: startedAtMs });
    const restMs = (performance.now() - startedAtMs) * REST_PER_READING_TIME * floodCount;
    const restsUntil = sink.hasCut ? new Date(databaseNow().getTime() + restMs) : null;
    const progress = { bookmark, lastAt, allowanceBytes };
    return { logId, lines, bytes: keptBytes, advance: { number, version, progress, restsUntil } };
  }

  private async tail(source: LogSource, expectedLines: number) {
    const { number, containerId, progress } = source;
    const newSink = () => new FloodLimit(number, progress);
    try {
      return await this.tailer
        .readAfter(containerId, progress?.bookmark ?? null, expectedLines, newSink)
        .catch(ignoreStatus(CONFLICT));
    } catch (error) {
      if (!(error instanceof DockerError) || error.status !== NOT_FOUND) throw error;
      await this.forget(source);
      return undefined;
    }
  }

  private async store(readings: Reading[]): Promise<boolean> {
    if (readings.length === 0) return true;
    return this.db.transaction(async () => {
      const advanced = await this.sources.advance(readings.map(({ advance }) => advance));
      const linesByLog = new Map<string, Line[]>();
      for (const { logId, lines, advance } of readings) {
        if (advanced.has(advance.number))
          linesByLog.set(logId, (linesByLog.get(logId) ?? []).concat(lines));
      }
      for (const lines of linesByLog.values()) lines.sort(compareByTime);
      await this.writer.append(linesByLog);
      return advanced.size === readings.length;
    });
  }
}
