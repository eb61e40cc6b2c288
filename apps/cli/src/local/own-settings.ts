import { readConfiguration } from '#platform';
import type { Settings } from '#platform';

/**
 * Placeholders, so that the other settings can be checked before Postgres and Redis are started.
 */
export const TO_BE_SUPPLIED = { DATABASE_URL: 'postgres://later', REDIS_URL: 'redis://later' };
const ANY_KEY = 'A'.repeat(43);

/** A setting as the server would read it here, with its default. Throws if it is wrong. */
export function ownSetting<Name extends 'HOST' | 'PORT' | 'CLOUDYARD_DATA'>(
  name: Name,
): Settings[Name] {
  const env = { ...TO_BE_SUPPLIED, ROLE: 'api', CLOUDYARD_MASTER_KEY: ANY_KEY };
  return readConfiguration({ ...env, [name]: process.env[name] }).settings[name];
}

/** The URL by which this machine reaches a server that listens on `host`. */
export function ownUrl(host: string, port: number | string): string {
  const name = ['0.0.0.0', '::'].includes(host) ? '127.0.0.1' : host;
  return `http://${name.includes(':') ? `[${name}]` : name}:${port}`;
}
