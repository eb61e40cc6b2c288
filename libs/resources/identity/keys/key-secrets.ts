import { randomBytes, randomUUID } from 'node:crypto';
import { hashToken, newToken } from '#platform';
import type { Keyring } from '#platform';
import type { ApiKey } from './api-key.entity.js';

/** What its holder is given, and the columns by which it is checked. */
export interface KeySecret {
  secret: string;
  columns: Partial<ApiKey>;
}

export const newApiKey = (secret = newToken('cyk')): KeySecret => ({
  secret,
  columns: { hash: hashToken(secret) },
});

/** A signature can be checked only with the secret itself, so the secret is sealed and not hashed. */
export function newAccessKey(keyring: Keyring): KeySecret {
  const id = randomUUID();
  const secret = newToken('cys');
  const accessKeyId = `CYAK${randomBytes(8).toString('hex').toUpperCase()}`;
  return {
    secret,
    columns: { id, accessKeyId, origin: 'access', sealedSecret: keyring.seal(secret, id) },
  };
}
