import { currentActor } from './context.js';
import { ApiError } from '../errors/errors.js';

export const permits = (held: readonly string[], needed: string): boolean =>
  held.includes('*') || held.includes(needed);

/**
 * A route's `access` is checked automatically. Call this for a permission that only some of its
 * requests need.
 */
export function assertPermitted(needed: string, { permissions } = currentActor()): void {
  if (permits(permissions, needed)) return;
  const message = `This needs the permission ${needed}, which your role in this tenant lacks.`;
  throw new ApiError('FORBIDDEN', message, { permission: needed });
}
