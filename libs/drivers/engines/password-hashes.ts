import { createHash, createHmac, pbkdf2Sync } from 'node:crypto';

const SCRAM_ITERATIONS = 4096;

const hash = (algorithm: string, data: string | Buffer) =>
  createHash(algorithm).update(data).digest();

/**
 * PostgreSQL's SCRAM verifier (RFC 5802). PgBouncer must hold the identical verifier, so the salt
 * is derived from the password. That is safe only for random ASCII passwords, which ours are.
 */
export function scramVerifierOf(password: string): string {
  const salt = hash('sha256', `salt ${password}`).subarray(0, 16);
  const salted = pbkdf2Sync(password, salt, SCRAM_ITERATIONS, 32, 'sha256');
  const key = (name: string) => createHmac('sha256', salted).update(name).digest();
  const keys = [hash('sha256', key('Client Key')), key('Server Key')];
  const encoded = keys.map((it) => it.toString('base64')).join(':');
  return `SCRAM-SHA-256$${SCRAM_ITERATIONS}:${salt.toString('base64')}$${encoded}`;
}

export const mysqlHashOf = (password: string): string =>
  `*${hash('sha1', hash('sha1', password)).toString('hex').toUpperCase()}`;

export const sha256Of = (text: string): string => hash('sha256', text).toString('hex');
