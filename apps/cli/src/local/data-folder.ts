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
  'DATABASE_URL',
  'REDIS_URL',
  'DOCKER_HOST',
  'CLOUDYARD_DATA',
  'CLOUDYARD_MASTER_KEY',
  'CLOUDYARD_NEXT_MASTER_KEY',
  'CLOUDYARD_WORKER_KEY',
  'CLOUDYARD_SHARED_POSTGRES_URLS',
  'CLOUDYARD_SHARED_REDIS_URLS',
  'CLOUDYARD_SHARED_MONGODB_URLS',
  'CLOUDYARD_SHARED_POOL',
  'CLOUDYARD_VAULT_URL',
  'CLOUDYARD_VAULT_TOKEN',
  'CLOUDYARD_VAULT_NAMESPACE',
  'CLOUDYARD_VAULT_MOUNT',
  'CLOUDYARD_VAULT_SHARED_KEYS',
  'CLOUDYARD_VAULT_KV_MOUNT',
  'CLOUDYARD_NEON_API_KEY',
  'CLOUDYARD_NEON_URL',
  'CLOUDYARD_NEON_ORG_ID',
  'CLOUDYARD_NEON_REGION',
  'CLOUDYARD_BACKUP_STORE',
  'CLOUDYARD_BACKUP_PUBLIC_KEY',
  'CLOUDYARD_BACKUP_SCHEDULE',
  'CLOUDYARD_BACKUP_S3_ENDPOINT',
  'CLOUDYARD_BACKUP_S3_REGION',
  'CLOUDYARD_BACKUP_S3_ACCESS_KEY_ID',
  'CLOUDYARD_BACKUP_S3_SECRET_ACCESS_KEY',
];

export const RESTORE_MARKER = 'restoring';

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
      // Postgres may run as another user, who must be able to traverse this folder.
      mkdirSync(path, { recursive: true, mode: 0o711 });
      for (const subfolder of ['logs', 'secrets']) {
        mkdirSync(join(path, subfolder), { recursive: true, mode: 0o700 });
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

  /** A restore keeps a marker in the folder until the database and its keys are both in place. */
  assertNotRestoring(): void {
    if (!existsSync(this.file(RESTORE_MARKER))) return;
    throw new BootError(
      `A restore into ${this.path} has not finished. Run "cloudyard control-backup restore" again.`,
    );
  }

  /** A secret is generated at the first call, and stays the same from then on. */
  secret(name: string, make = () => randomBytes(24).toString('hex')): string {
    const path = this.file('secrets', name);
    if (!existsSync(path)) this.writeSecret(name, make());
    return readFileSync(path, 'utf8').trim();
  }

  writeSecret(name: string, text: string): string {
    const path = this.file('secrets', name);
    writeFileSync(`${path}.partial`, text, PRIVATE);
    renameSync(`${path}.partial`, path);
    // A key must be durable before anything is sealed with it.
    if (process.platform !== 'win32') syncFolder(this.file('secrets'));
    return path;
  }

  /** The generated keys, as settings. The operator's key is among them until it has been shown. */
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

  /** A next master key exists only during a rotation, or after an interrupted one. */
  masterKeys(): NodeJS.ProcessEnv {
    const isRotating = existsSync(this.file('secrets', 'next-master-key'));
    return {
      CLOUDYARD_NEXT_MASTER_KEY: isRotating ? this.nextMasterKey() : undefined,
      CLOUDYARD_MASTER_KEY: this.masterKey(),
    };
  }

  masterKey(): string {
    return this.secret('master-key', newKey);
  }

  nextMasterKey(): string {
    return this.secret('next-master-key', newKey);
  }

  /** Makes the next master key the current one, and returns the path of its file. */
  adoptNextMasterKey(): string {
    const path = this.file('secrets', 'master-key');
    renameSync(this.file('secrets', 'next-master-key'), path);
    return path;
  }

  /**
   * Returns the generated operator key, if that is the key in use. The key is then erased from the
   * disk.
   */
  takeOperatorKey({ CLOUDYARD_OPERATOR_KEY: inUse }: NodeJS.ProcessEnv): string | undefined {
    const { CLOUDYARD_OPERATOR_KEY: generated } = this.keys();
    this.forgetOperatorKey();
    return generated === inUse ? generated : undefined;
  }

  /** No operator key is generated from now on. */
  forgetOperatorKey(): void {
    this.writeSecret('operator-key-shown', '');
    rmSync(this.file('secrets', 'operator-key'), { force: true });
  }

  /**
   * Saves the settings, for running more api or worker processes beside `up` with `node
   * --env-file`.
   */
  writeSettings(env: NodeJS.ProcessEnv): void {
    // The server treats an empty setting as one that is not set.
    const line = (name: string, value = '') => `${name}="${value}"\n`;
    const lines = SHARED_SETTINGS.map((name) => line(name, env[name]));
    this.writeSecret('settings.env', lines.join(''));
  }

  /** The settings of the last `up`, if there was one. */
  readSettings(): NodeJS.ProcessEnv | undefined {
    const path = this.file('secrets', 'settings.env');
    return existsSync(path) ? parseEnv(readFileSync(path, 'utf8')) : undefined;
  }
}
