import { Injectable } from '@nestjs/common';
import { Engine } from '#drivers';
import { HOUR_MS, KeyedSemaphore, pause, SECOND_MS } from '#platform';
import type { Instance } from '../instance.entity.js';

/** A start spends some of its time waiting, so it takes two starts to keep even one core busy. */
const LEAST_AT_ONCE = 2;
/** A start that hangs gives up its slot after this long. */
const LONGEST_SLOT_MS = 3 * SECOND_MS;
/**
 * Longer than all of a worker's starts can hold their slots, so that waiting never costs an
 * attempt.
 */
const LONGEST_WAIT_MS = HOUR_MS;

/**
 * Limits each tenant to as many concurrent starts on a host as the host has cores. More would not
 * raise the engine's throughput, and would only slow every tenant's starts.
 */
@Injectable()
export class StartLimiter {
  private readonly semaphore = new KeyedSemaphore(LEAST_AT_ONCE, 'starts', LONGEST_WAIT_MS);

  constructor(private readonly engine: Engine) {}

  async run<T>({ hostId, tenantId }: Instance, call: () => Promise<T>): Promise<T> {
    const limit = Math.max(LEAST_AT_ONCE, await this.engine.cpus());
    const { answer } = await this.semaphore.run(
      `${hostId}/${tenantId}`,
      () => holdSlot(call),
      limit,
    );
    return answer;
  }
}

/**
 * Resolves when the call ends or its slot expires. The answer is wrapped, so that awaiting the slot
 * does not await the call.
 */
async function holdSlot<T>(call: () => Promise<T>): Promise<{ answer: Promise<T> }> {
  const answer = call();
  const answered = new AbortController();
  const releaseSlot = () => answered.abort();
  answer.then(releaseSlot, releaseSlot);
  await pause(LONGEST_SLOT_MS, answered.signal);
  return { answer };
}
