import { ApiError } from '../errors/errors.js';
import { MINUTE_MS } from '../units/time.js';

const MAX_WAITING = 1000;

interface Semaphore {
  running: number;
  /** The waiters, in order of arrival. Calling one gives it a permit. */
  waiting: Set<() => void>;
}

/**
 * Lets each tenant run `permits` operations at once. Further operations wait, by default for up to
 * a minute.
 */
export class KeyedSemaphore {
  private readonly semaphores = new Map<string, Semaphore>();

  /** @param noun is the plural name of the operations, for the error message. */
  constructor(
    private readonly permits: number,
    private readonly noun: string,
    private readonly maxWaitMs = MINUTE_MS,
  ) {}

  /**
   * @param key is a tenant's id, plus anything else that separates its semaphores. Without a key,
   * nothing waits.
   */
  async run<T>(
    key: string | undefined,
    work: () => Promise<T>,
    permits = this.permits,
  ): Promise<T> {
    if (!key) return work();
    const semaphore = this.semaphores.get(key) ?? { running: 0, waiting: new Set() };
    this.semaphores.set(key, semaphore);
    if (semaphore.running < permits) semaphore.running++;
    else await this.waitForPermit(semaphore);
    try {
      return await work();
    } finally {
      const [next] = semaphore.waiting;
      if (next) next();
      else if (--semaphore.running === 0) this.semaphores.delete(key);
    }
  }

  private waitForPermit({ waiting }: Semaphore): Promise<void> {
    if (waiting.size >= MAX_WAITING) throw this.tooManyWaiting();
    return new Promise((resolve, reject) => {
      const acquire = () => {
        waiting.delete(acquire);
        clearTimeout(timeout);
        resolve();
      };
      const timeout = setTimeout(() => {
        waiting.delete(acquire);
        reject(this.tooManyWaiting());
      }, this.maxWaitMs);
      waiting.add(acquire);
    });
  }

  private tooManyWaiting(): ApiError {
    const message = `Too many ${this.noun} of this tenant are waiting. Try again shortly.`;
    return new ApiError('RATE_LIMITED', message, { retry_after_seconds: 5 });
  }
}
