import { ApiError, quote } from './errors.js';

export const beingDeleted = (noun: string, name: string): ApiError =>
  new ApiError('CONFLICT', `The ${noun} ${quote(name)} is being deleted.`);

/** Formats a list for a message, as in `a, b and 3 more`. */
export function firstFewOf(names: string[], most = 10): string {
  const more = names.length > most ? ` and ${names.length - most} more` : '';
  return names.slice(0, most).join(', ') + more;
}

/** For a request that was under way when its tenant was deleted. */
export const tenantDeleted = (): ApiError =>
  new ApiError('FORBIDDEN', 'This tenant has been deleted.');
