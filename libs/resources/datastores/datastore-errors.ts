import { ApiError, quote } from '#platform';
import type { DatastoreWithSet } from './datastore.entity.js';

/** @param why continues the sentence that the datastore's kind and name begin. */
export function datastoreError(
  type: 'CONFLICT' | 'INVALID_INPUT',
  { datastore }: DatastoreWithSet,
  why: string,
): ApiError {
  return new ApiError(type, `The ${datastore.kind} ${quote(datastore.name)} ${why}`);
}

export function notRunning(resource: DatastoreWithSet): ApiError {
  const { status, statusReason } = resource.datastore;
  const why = `is not running: it is ${resource.set.isStopped ? 'stopped' : status}.`;
  return datastoreError('CONFLICT', resource, statusReason ? `${why} ${statusReason}` : why);
}

export function primaryIsChanging(resource: DatastoreWithSet): ApiError {
  const cause = resource.set.primaryChange?.cause ?? 'failover';
  return datastoreError('CONFLICT', resource, `has a ${cause} under way. Try again after.`);
}

export const isBeingUpgraded = (resource: DatastoreWithSet): ApiError =>
  datastoreError('CONFLICT', resource, 'is being upgraded. Try again after.');

/** What the request for an upgrade shows as its error, until the next request. */
export const upgradeFailed = (why: string): string => `Its upgrade failed. ${why}`;
