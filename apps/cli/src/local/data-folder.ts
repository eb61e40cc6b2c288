import { randomBytes } from 'node:crypto';
import {
  closeSync,
  existsSync,
  fsyncSync,
  mkdirSync,
  openSync,
  readFileSync,
  renameSync,
  rmSync,
  writeFileSync,
} from 'node:fs';
import { join, resolve } from 'node:path';
import { parseEnv } from 'node:util';
import { BootError, messageOf, newToken } from '#platform';
import { ownSetting } from './own-settings.js';

const PRIVATE = { mode: 0o600, flush: true };
const SHARED_SETTINGS = [
  ...['DATABASE_URL', 'REDIS_URL', 'DOCKER_HOST', 'CLOUDYARD_DATA'],
  ...['CLOUDYARD_MASTER_KEY', 'CLOUDYARD_NEXT_MASTER_KEY', 'CLOUDYARD_WORKER_KEY'],
  ...['POSTGRES_URLS', 'REDIS_URLS', 'POOL'].map((name) => `CLOUDYARD_SHARED_${name}`),
  ...['URL', 'TOKEN', 'NAMESPACE', 'MOUNT', 'SHARED_KEYS'].map((name) => `CLOUDYARD_VAULT_${name}`),
];

const newKey = () => randomBytes(32).toString('base64');

function syncFolder(path: string): void {
  const folder = openSync(path, 'r');
  fsyncSync(folder);
  closeSync(folder);
}

/** `CLOUDYARD_DATA`: the data, logs and generated secrets of an installation that `up` runs. */
export class DataFolder {
  private constructor(readonly path: string) {}

  static open(given = ownSetting('CLOUDYARD_DATA')): DataFolder {
    const path = resolve(given);
    try {
      // Postgres may run as another user, who must pass through.
      mkdirSync(path, { recursive: true, mode: 0o711 });
      for (const room of ['logs', 'secrets']) {
        mkdirSync(join(path, room), { recursive: true, mode: 0o700 });
      }
    } catch (error) {
      throw new BootError(`CLOUDYARD_DATA cannot be used: ${messageOf(error)}`);
    }
    return new DataFolder(path);
  }

  file(...names: string[]): string {
    return join(this.path, ...names);
  }

  log(name: string): string {
    return this.file('logs', `${name}.log`);
  }

  /** Made when it is first asked for, and the same from then on. */
  secret(name: string, make = () => randomBytes(24).toString('hex')): string {
    const path = this.file('secrets', name);
    if (!existsSync(path)) this.writeSecret(name, make());
    return readFileSync(path, 'utf8').trim();
  }

  writeSecret(name: string, text: string): string {
    const path = this.file('secrets', name);
    writeFileSync(`${path}.partial`, text, PRIVATE);
    renameSync(`${path}.partial`, path);
    // A key must outlast a power cut from the moment that something is sealed under it.
    if (process.platform !== 'win32') syncFolder(this.file('secrets'));
    return path;
  }

  /** The generated keys, as settings. The operator's is among them until it has been shown. */
  keys(): NodeJS.ProcessEnv {
    const isFirstStart = !existsSync(this.file('secrets', 'operator-key-shown'));
    return {
      ...this.masterKeys(),
      CLOUDYARD_WORKER_KEY: this.secret('worker-key', newKey),
      CLOUDYARD_OPERATOR_KEY: isFirstStart
        ? this.secret('operator-key', () => newToken('cyk'))
        : undefined,
    };
  }

  /** There is a next one only during a rotation, or after one that was cut off. */
  masterKeys(): NodeJS.ProcessEnv {
    const isRotating = existsSync(this.file('secrets', 'next-master-key'));
    return {
      CLOUDYARD_NEXT_MASTER_KEY: isRotating ? this.nextMasterKey() : undefined,
      CLOUDYARD_MASTER_KEY: this.secret('master-key', newKey),
    };
  }

  nextMasterKey(): string {
    return this.secret('next-master-key', newKey);
  }

  /** Returns the file that holds it from now on. */
  adoptNextMasterKey(): string {
    const path = this.file('secrets', 'master-key');
    renameSync(this.file('secrets', 'next-master-key'), path);
    return path;
  }

  /** The generated operator key if that is the one in use. It is then erased from the disk. */
  takeOperatorKey({ CLOUDYARD_OPERATOR_KEY: inUse }: NodeJS.ProcessEnv): string | undefined {
    const { CLOUDYARD_OPERATOR_KEY: generated } = this.keys();
    this.writeSecret('operator-key-shown', '');
    rmSync(this.file('secrets', 'operator-key'), { force: true });
    return generated === inUse ? generated : undefined;
  }

  /** For running more api or worker processes beside `up`, with `node --env-file`. */
  writeSettings(env: NodeJS.ProcessEnv): void {
    const lines = SHARED_SETTINGS.map((name) => `${name}="${env[name] ?? ''}"\n`);
    this.writeSecret('settings.env', lines.join(''));
  }

  /** Those of the last `up`, if there was one. */
  readSettings(): NodeJS.ProcessEnv | undefined {
    const path = this.file('secrets', 'settings.env');
    return existsSync(path) ? parseEnv(readFileSync(path, 'utf8')) : undefined;
  }
}
