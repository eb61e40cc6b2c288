import { DockerError } from '#drivers';
import { CannotLaunch } from '../cannot-launch.js';

/** Older engines report these mistakes in a request as a 500, newer ones as a 400. */
const TENANT_MISTAKE = /no command specified|unable to find (user|group)|not a directory/i;

/** Rethrows an engine's refusal as `CannotLaunch` if the tenant's request caused it. */
export function throwAsLaunchError(error: unknown): never {
  const isTenantMistake =
    error instanceof DockerError && (error.status === 400 || TENANT_MISTAKE.test(error.message));
  throw isTenantMistake ? new CannotLaunch(`The engine refused it: ${error.message}`) : error;
}
