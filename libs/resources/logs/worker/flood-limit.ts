// Decides which of a container's lines are kept. All of it is pure. It goes by the lines' own times,
// so a backlog that waited for a worker is not taken for a flood.
import type { LineSink } from '#drivers';
import { BYTES_PER_MB, MINUTE_MS, SECOND_MS } from '#platform';
import type { Line } from '../line-format.js';
import type { CopyProgress } from '../log-source.entity.js';

const BURST_MB = 8;
const KB_PER_SECOND = 256;
const BURST_BYTES = BURST_MB * BYTES_PER_MB;
const BYTES_PER_SECOND = KB_PER_SECOND * 1024;
/** What storing a line costs besides its text. */
const BYTES_PER_LINE = 32;

const LIMIT = `A container may write ${KB_PER_SECOND} KiB a second, after a burst of ${BURST_MB} MiB.`;

interface Cut {
  firstAt: string;
  lines: number;
  bytes: number;
}

/** Takes the lines of one read, and keeps those within the container's allowance. */
export class FloodLimit implements LineSink {
  readonly lines: Line[] = [];
  /** This counts the dropped lines too. */
  lineCount = 0;
  keptBytes = 0;
  hasCut = false;
  allowanceBytes: number;
  lastAt: string;
  private firstAt?: string;
  private cut?: Cut;

  constructor(
    private readonly source: number,
    private readonly before: CopyProgress | null,
  ) {
    this.allowanceBytes = before?.allowanceBytes ?? BURST_BYTES;
    this.lastAt = before?.lastAt ?? '';
  }

  add(stampedAt: string, stream: 'stdout' | 'stderr', bytes: Buffer): void {
    this.advanceTo(stampedAt);
    const { lastAt: at, source } = this;
    const cost = bytes.length + BYTES_PER_LINE;
    this.firstAt ??= at;
    this.lineCount++;
    // A cut lasts until a second's allowance has built up, or every other line would be a marker.
    if (this.allowanceBytes < (this.cut ? BYTES_PER_SECOND : cost)) {
      this.cut ??= { firstAt: at, lines: 0, bytes: 0 };
      this.cut.lines++;
      this.cut.bytes += bytes.length;
      return;
    }
    this.endCut();
    this.allowanceBytes -= cost;
    this.keptBytes += cost;
    this.lines.push({ at, stream, source, message: bytes.toString().replace(/\r?\n$/, '') });
  }

  /** Call this after the last line. @param hasGap says that Docker no longer had the lines before the first. */
  finish(hasGap: boolean): void {
    this.endCut();
    const { before, firstAt } = this;
    if (!hasGap || !before || !firstAt) return;
    const gapMs = Date.parse(firstAt) - Date.parse(before.lastAt);
    const readMs = Date.parse(this.lastAt) - Date.parse(firstAt);
    const estimate = Number(((this.lineCount / readMs) * gapMs).toPrecision(2));
    const amount =
      estimate > 0 && readMs > 0 ? ` At the rate that followed, that is ${estimate} lines.` : '';
    const missing = `Docker overwrote the output since ${before.lastAt} before it could be copied.`;
    this.lines.unshift(this.marker(firstAt, missing + amount));
  }

  /**
   * Docker stamps stdout and stderr apart, so a line can be a moment older than the one before it. It
   * then gets that line's time. A longer step back is a change of the host's clock.
   */
  private advanceTo(at: string): void {
    const elapsedMs = this.lastAt ? Date.parse(at) - Date.parse(this.lastAt) : 0;
    if (at < this.lastAt && elapsedMs > -MINUTE_MS) return;
    const earnedBytes = (Math.max(elapsedMs, 0) / SECOND_MS) * BYTES_PER_SECOND;
    this.allowanceBytes = Math.min(this.allowanceBytes + earnedBytes, BURST_BYTES);
    this.lastAt = at;
  }

  private endCut(): void {
    if (!this.cut) return;
    const { lines, bytes, firstAt } = this.cut;
    const dropped = `Dropped ${lines} lines (${bytes} bytes) since ${firstAt}.`;
    this.lines.push(this.marker(this.lastAt, `${dropped} ${LIMIT}`));
    this.cut = undefined;
    this.hasCut = true;
  }

  private marker(at: string, text: string): Line {
    return { at, stream: 'cloudyard', source: this.source, message: `[${text}]` };
  }
}
