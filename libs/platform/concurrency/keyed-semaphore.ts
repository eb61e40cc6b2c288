import { ApiError } from '../errors/errors.js';
import { MINUTE_MS } from '../units/time.js';

const MAX_WAITING = 1000;

interface Line {
  inside: number;
  /** In order of arrival. Calling one lets it in. */
  waiting: Set<() => void>;
}

/** Lets each tenant do `width` things at once. More wait their turn, by default for up to a minute. */
export class KeyedSemaphore {
  private readonly lines = new Map<string, Line>();

  /** @param things what waits, for a refusal. */
  constructor(
    private readonly width: number,
    private readonly things: string,
    private readonly longestWaitMs = MINUTE_MS,
  ) {}

  /** @param key a tenant's id, and whatever else sets its lines apart. Without one, nothing waits. */
  async pass<T>(key: string | undefined, work: () => Promise<T>, width = this.width): Promise<T> {
    if (!key) return work();
    const line = this.lines.get(key) ?? { inside: 0, waiting: new Set() };
    this.lines.set(key, line);
    if (line.inside < width) line.inside++;
    else await this.waitIn(line);
    try {
      return await work();
    } finally {
      const [next] = line.waiting;
      if (next) next();
      else if (--line.inside === 0) this.lines.delete(key);
    }
  }

  private waitIn({ waiting }: Line): Promise<void> {
    if (waiting.size >= MAX_WAITING) throw this.crowded();
    return new Promise((resolve, reject) => {
      const enter = () => {
        waiting.delete(enter);
        clearTimeout(impatience);
        resolve();
      };
      const impatience = setTimeout(() => {
        waiting.delete(enter);
        reject(this.crowded());
      }, this.longestWaitMs);
      waiting.add(enter);
    });
  }

  private crowded(): ApiError {
    const message = `Too many ${this.things} of this tenant are waiting. Try again shortly.`;
    return new ApiError('RATE_LIMITED', message, { retry_after_seconds: 5 });
  }
}
