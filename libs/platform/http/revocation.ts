import type { FastifyRequest } from 'fastify';
import { isDatabaseOutage } from '../database/failures.js';
import { Outage } from '../errors/errors.js';
import { log } from '../ops/log.js';
import { SECOND_MS } from '../units/time.js';

const CHECK_MS = 0.3 * SECOND_MS;

/**
 * Calls `onRefused` once the caller of a long transfer or wait may no longer make it. An outage
 * of the database ends nothing, since nothing can be revoked during one.
 * @returns a function that stops the checks.
 */
export function watchForRevocation(
  request: FastifyRequest,
  onRefused: (refusal: unknown) => void,
): () => void {
  let isStopped = false;
  const check = async () => {
    try {
      await request.reauthorize?.();
    } catch (err) {
      if (isStopped) return;
      if (!(err instanceof Outage) && !isDatabaseOutage(err)) return onRefused(err);
      log.debug({ err }, 'could not authorize a long request again; it goes on');
    }
    if (!isStopped) timer.refresh();
  };
  const timer = setTimeout(() => void check(), CHECK_MS);
  return () => {
    isStopped = true;
    clearTimeout(timer);
  };
import { pause } from '../concurrency/timers.js';
import { assertPermitted } from '../context/permission.js';
import { log } from '../ops/log.js';
import { SECOND_MS } from '../units/time.js';

const REAUTHORIZE_MS = 0.3 * SECOND_MS;

/** Aborts `ended`, with the refusal as its reason, once a long request's caller is no longer allowed. */
export async function endOnceRevoked(request: FastifyRequest, ended: AbortController, alsoNeeds: string[] = []): Promise<void> {
  try {
    for (;;) {
      await pause(REAUTHORIZE_MS, ended.signal);
      if (ended.signal.aborted) return;
      const actor = await request.reauthorize?.();
      for (const permission of alsoNeeds) assertPermitted(permission, actor);
    }
  } catch (err) {
    log.info({ err }, 'stream ended: its caller can no longer be authorized');
    ended.abort(err);
  }
}
