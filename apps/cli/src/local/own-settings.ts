import { BootError, givenSettings, readConfiguration } from '#platform';
import type { Configuration, Settings } from '#platform';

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

/** The settings of an `up` in this environment. Throws if any is wrong. No key is generated. */
export function ownConfiguration(): Configuration {
  const keys = { CLOUDYARD_MASTER_KEY: ANY_KEY, CLOUDYARD_WORKER_KEY: ANY_KEY };
  const given = givenSettings(process.env);
  return readConfiguration({ ...TO_BE_SUPPLIED, ...keys, ...given, ROLE: 'all' });
}

export async function assertServing(url: string): Promise<void> {
  const { ok } = await fetch(`${url}/health/ready`);
  if (!ok) throw new BootError('The server is not ready');
}

/** The URL by which this machine reaches a server that listens on `host`. */
export function ownUrl(host: string, port: number | string): string {
  const name = ['0.0.0.0', '::'].includes(host) ? '127.0.0.1' : host;
  return `http://${name.includes(':') ? `[${name}]` : name}:${port}`;
}
