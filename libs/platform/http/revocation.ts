import type { FastifyRequest } from 'fastify';
import { assertPermitted } from '../context/permission.js';
import { isDatabaseOutage } from '../database/failures.js';
import { Outage } from '../errors/errors.js';
import { log } from '../ops/log.js';
import { SECOND_MS } from '../units/time.js';

const CHECK_MS = 0.3 * SECOND_MS;

interface RevocationRules {
  /** The permissions that the caller must keep, besides the route's own. */
  alsoNeeds?: string[];
  /** For what can last for ever. A transfer goes on while its caller cannot be checked. */
  endsInOutage?: boolean;
}

/**
 * Calls `onRefused` once the caller of a long transfer, wait or stream may no longer make it.
 * @returns a function that stops the checks.
 */
export function watchForRevocation(
  request: FastifyRequest,
  onRefused: (refusal: unknown) => void,
  { alsoNeeds = [], endsInOutage = false }: RevocationRules = {},
): () => void {
  let isStopped = false;
  const check = async () => {
    try {
      const actor = await request.reauthorize?.();
      for (const permission of alsoNeeds) assertPermitted(permission, actor);
    } catch (err) {
      if (isStopped) return;
      const isOutage = err instanceof Outage || isDatabaseOutage(err);
      if (endsInOutage || !isOutage) return onRefused(err);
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
