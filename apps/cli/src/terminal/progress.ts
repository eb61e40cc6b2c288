import stringWidth from 'string-width';
import { printableLine } from '#client';

const FRAMES = '⠋⠙⠹⠸⠼⠴⠦⠧⠇⠏';
const FRAME_MS = 100;
const CLEAR_LINE = '\r\x1b[K';

/**
 * Shows the progress of a wait on standard error: one animated line on a terminal, or else a line
 * for each change.
 */
export class Progress {
  private text = '';
  private readonly startedMs = performance.now();
  private readonly timer = process.stderr.isTTY
    ? setInterval(() => this.draw(), FRAME_MS)
    : undefined;

  constructor(private readonly subject: string) {}

  show(state: string): void {
    const text = printableLine(`${this.subject}: ${state}`);
    if (!this.timer && text !== this.text) console.error(text);
    this.text = text;
  }

  end(): void {
    clearInterval(this.timer);
    if (this.timer) process.stderr.write(CLEAR_LINE);
  }

  private draw(): void {
    const ms = performance.now() - this.startedMs;
    const frame = FRAMES.charAt(Math.floor(ms / FRAME_MS) % FRAMES.length);
    const width = process.stderr.columns || 80;
    let line = `${frame} ${Math.floor(ms / 1000)}s ${this.text || printableLine(this.subject)}`;
    line = line.slice(0, width);
    // A line that wraps could not be drawn over.
    while (stringWidth(line) >= width) line = line.slice(0, -1);
    process.stderr.write(CLEAR_LINE + line);
  }
}
