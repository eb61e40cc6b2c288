import { currentActor } from './context.js';
import { ApiError } from '../errors/errors.js';

export const permits = (held: readonly string[], needed: string): boolean =>
  held.includes('*') || held.includes(needed);

/**
 * A route's `access` is checked automatically. Call this for a permission that only some of its
 * requests need.
 */
export function assertPermitted(needed: string, actor = currentActor()): void {
  if (permits(actor.permissions, needed)) return;
  const person = actor.isKeyLimited ? 'this key, or your role,' : 'your role in this tenant';
  const holder = actor.limitedGrants ? 'this service account' : person;
  const isLimited = actor.limitedGrants?.some(({ permission }) => permission === needed);
  const lack = isLimited ? 'has only on other resources' : 'lacks';
  const message = `This needs the permission ${needed}, which ${holder} ${lack}.`;
  throw new ApiError('FORBIDDEN', message, { permission: needed });
}

/** As `assertPermitted`, where a grant on the one resource with this id or name is enough. */
export function assertPermittedOn(needed: string, ref?: string, actor = currentActor()): void {
  const target = ref?.trim().toLowerCase();
  const isGranted = actor.limitedGrants?.some(
    ({ permission, id, name }) =>
      permission === needed && target !== undefined && [id, name.toLowerCase()].includes(target),
  );
  if (!isGranted) assertPermitted(needed, actor);
}
