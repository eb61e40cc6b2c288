import { existsSync } from 'node:fs';
import { readFile } from 'node:fs/promises';
import { join } from 'node:path';
import { givenSettings } from '#platform';
import type { Keyring } from '#platform';
import { DOCKER_TLS_FILES } from '../backup-secrets.js';
import type { BackupSecrets } from '../backup-secrets.js';

/** A restored control plane has its own services, folder and master key. */
const NOT_BACKED_UP = [
  'ROLE',
  'DATABASE_URL',
  'REDIS_URL',
  'CLOUDYARD_DATA',
  'CLOUDYARD_MASTER_KEY',
  'CLOUDYARD_NEXT_MASTER_KEY',
  'CLOUDYARD_OPERATOR_KEY',
];

/** Call this after the dump's snapshot is taken, so that the keyring opens every row in it. */
export async function gatherSecrets(keyring: Keyring): Promise<BackupSecrets> {
  const { DOCKER_CERT_PATH: tlsFolder, ...given } = givenSettings(process.env);
  const settings = Object.entries(given).filter(([name]) => !NOT_BACKED_UP.includes(name));
  return {
    keyring: await keyring.exportKeys(),
    settings: Object.fromEntries(settings),
    dockerTls: tlsFolder ? await readTlsFiles(tlsFolder) : {},
  };
}

async function readTlsFiles(folder: string): Promise<BackupSecrets['dockerTls']> {
  const files: BackupSecrets['dockerTls'] = {};
  for (const name of DOCKER_TLS_FILES) {
    const path = join(folder, name);
    if (existsSync(path)) files[name] = await readFile(path, 'utf8');
  }
  return files;
}
