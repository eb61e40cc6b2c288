import { hash } from 'node:crypto';
import { connectionOf } from '../connections/connection-strings.js';
import type { DatastoreWithSet } from '../datastore.entity.js';

export const COPY_STATUSES = ['CURRENT', 'PENDING'] as const;

/** Changes whenever the answer of the route `connection` does, and needs no password. */
export function fingerprintOf(resource: DatastoreWithSet): string {
  const { id, loginVersion } = resource.set;
  const connection = connectionOf(resource, { username: '', password: '' });
  return hash('sha256', JSON.stringify([id, loginVersion, connection]));
}

export const isCopyCurrent = (resource: DatastoreWithSet): boolean =>
  !resource.datastore.deletedAt &&
  resource.datastore.credentialCopy?.fingerprint === fingerprintOf(resource);

/** The response fields that tell what Vault has been seen to hold. */
export function presentCopy(resource: DatastoreWithSet) {
  const { credentialCopy: copy, deletedAt } = resource.datastore;
  if (!copy || deletedAt) return {};
  return {
    credential_path: copy.mount ? `${copy.mount}/${copy.path}` : undefined,
    credential_status: isCopyCurrent(resource) ? 'CURRENT' : 'PENDING',
    credential_error: copy.error ?? undefined,
  };
}
