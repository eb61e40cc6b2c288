import { Injectable } from '@nestjs/common';
import { Engine } from '#drivers';
import { HOUR_MS, KeyedSemaphore, pause, SECOND_MS } from '#platform';
import type { Instance } from '../instance.entity.js';

/** A start spends some of its time waiting, so even one core is busy only with two. */
const LEAST_AT_ONCE = 2;
/** A call that hangs holds up those behind it no longer than this. */
const LONGEST_TURN_MS = 3 * SECOND_MS;
/** More than the turns of all that a worker can have in hand, so that waiting never costs an attempt. */
const LONGEST_WAIT_MS = HOUR_MS;

/**
 * An engine starts no more containers a second when it is asked for more at once: each only takes
 * longer, and so does every other tenant's. So one tenant has as many under way as the host has cores.
 */
@Injectable()
export class StartLine {
  private readonly lanes = new KeyedSemaphore(LEAST_AT_ONCE, 'starts', LONGEST_WAIT_MS);

  constructor(private readonly engine: Engine) {}

  async pass<T>({ hostId, tenantId }: Instance, call: () => Promise<T>): Promise<T> {
    const width = Math.max(LEAST_AT_ONCE, await this.engine.cpus());
    const { answer } = await this.lanes.run(`${hostId}/${tenantId}`, () => turnFor(call), width);
    return answer;
  }
}

/** Ends with the call or with its time. The answer is boxed, so that awaiting the turn does not await it. */
async function turnFor<T>(call: () => Promise<T>): Promise<{ answer: Promise<T> }> {
  const answer = call();
  const answered = new AbortController();
  const endTurn = () => answered.abort();
  answer.then(endTurn, endTurn);
  await pause(LONGEST_TURN_MS, answered.signal);
  return { answer };
}
