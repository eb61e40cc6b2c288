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
}
