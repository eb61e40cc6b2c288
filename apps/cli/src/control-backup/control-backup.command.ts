import { writeFileSync } from 'node:fs';
import { hasCode } from '#platform';
import { newRecoveryKey } from '#resources/control-backups';
import { Failure } from '../failure.js';
import { throwFileFailure } from '../files.js';
import { print, remark } from '../terminal/print.js';
import type { Format } from '../terminal/print.js';
import { openStore, readAndCheck } from './chosen-backup.js';
import type { BackupChoice } from './chosen-backup.js';

export function newKey(file: string): void {
  const { recoveryKey, publicKey } = newRecoveryKey();
  try {
    writeFileSync(file, `${recoveryKey}\n`, { flag: 'wx', mode: 0o600, flush: true });
  } catch (error) {
    if (!hasCode(error, 'EEXIST')) throwFileFailure(file, error);
    throw new Failure(`${file} exists, and may be the only key to some backups. Name a new file.`);
  }
  remark(`The recovery key is in ${file}. Keep it away from the servers: nothing else opens a backup.
Give the workers CLOUDYARD_BACKUP_STORE, and this setting:`);
  console.log(`CLOUDYARD_BACKUP_PUBLIC_KEY=${publicKey}`);
}

export async function list(store: string, format: Format): Promise<void> {
  const { backups } = await openStore(store);
  print(
    format,
    backups.map(({ name, takenAt }) => ({ name, taken_at: takenAt.toISOString() })),
  );
}

export async function check(store: string, choice: BackupChoice): Promise<void> {
  const { name, sizeBytes } = await readAndCheck(store, choice);
  console.log(`The backup ${name} (${sizeBytes} bytes) is whole, and this key opens it.`);
}
