import { finished } from 'node:stream/promises';
import { Readable } from 'node:stream';
import { MIGRATIONS } from '#migrations';
import { BootError, DamagedBlob, migrationsOf, quote, readBackupStoreSettings } from '#platform';
import { BackupArchive, keyPairOf } from '#resources/control-backups';
import type { BackupName } from '#resources/control-backups';
import { Failure } from '../failure.js';
import { readText } from '../files.js';

export interface BackupChoice {
  keyFile: string;
  backup?: string;
}

export type CheckedBackup = Awaited<ReturnType<typeof readAndCheck>>;

/** A bucket's credentials come from the environment. */
export async function openStore(store: string) {
  const settings = readBackupStoreSettings({ ...process.env, CLOUDYARD_BACKUP_STORE: store });
  const archive = await BackupArchive.open(settings);
  const backups = (await archive?.list()) ?? [];
  if (!archive || backups.length === 0) {
    throw new BootError(
      `There is no backup in ${quote(store)}. Name what CLOUDYARD_BACKUP_STORE named.`,
    );
  }
  return { archive, backups };
}

/** Reads a whole backup, so that any damage is found before anything is changed. */
export async function readAndCheck(store: string, choice: BackupChoice) {
  const recoveryKey = keyPairOf(await readText(choice.keyFile));
  if (!recoveryKey) {
    throw new Failure(
      `${choice.keyFile} does not hold a recovery key, which is cyr_ and 64 hexadecimal digits.`,
    );
  }
  const { archive, backups } = await openStore(store);
  const chosen = choose(backups, choice.backup);
  try {
    const contents = await archive.unseal(chosen.name, recoveryKey);
    const migrations = migrationsOf(contents.migrations, MIGRATIONS);
    await finished(Readable.from(contents.readDump()).resume());
    return { ...contents, ...chosen, migrations };
  } catch (error) {
    if (!(error instanceof DamagedBlob)) throw error;
    // An earlier backup loses more, so only the operator may choose it.
    const earlier = backups
      .slice(0, backups.indexOf(chosen))
      .findLast(({ installation }) => installation === chosen.installation);
    const advice = earlier
      ? `For the one before it, add --backup ${earlier.name}`
      : 'There is no earlier one.';
    throw new BootError(`The backup ${chosen.name} is damaged: ${error.message}. ${advice}`);
  }
}

function choose(backups: BackupName[], name?: string): BackupName {
  const listing = '"cloudyard control-backup list" shows';
  if (!name && new Set(backups.map(({ installation }) => installation)).size > 1) {
    throw new Failure(
      `The store has backups of several installations. Name one that ${listing}, with --backup.`,
    );
  }
  const chosen = backups.findLast((it) => !name || it.name === name);
  if (!chosen) throw new Failure(`The store has no such backup. Name one that ${listing}.`);
  return chosen;
}
