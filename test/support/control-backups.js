// What an operator does with the scheduled backups of the control database.
import { readFileSync } from 'node:fs';
import { Terminal } from './command.js';
import { eventually } from './wait.js';

/** A recovery key on the operator's own machine, and the settings that the workers get. */
export async function newRecovery(env) {
  const cli = new Terminal({}, env);
  const printed = await cli.run('control-backup new-key recovery.key');
  const store = cli.home.file('store');
  const settings = {
    CLOUDYARD_BACKUP_STORE: store,
    CLOUDYARD_BACKUP_PUBLIC_KEY: /^CLOUDYARD_BACKUP_PUBLIC_KEY=(.+)$/m.exec(printed)[1],
  };
  const keyFile = cli.home.file('recovery.key');
  return { cli, store, settings, keyFile, key: readFileSync(keyFile, 'utf8').trim() };
}

const backupsOf = ({ processes }) =>
  processes.flatMap(({ logs }) => logs.flatMap(({ backup }) => backup ?? []));

/** Lets the schedule's next time come, as if a day had passed since the last backup. */
export async function makeBackupDue(cloud) {
  await cloud.sql(`UPDATE control_backup_statuses SET last_taken_at = now() - interval '1 day'`);
  await cloud.sql(`UPDATE schedules SET next_at = now() WHERE kind = 'control_backup'`);
}

/** Resolves to the name of the next scheduled backup, once that is finished. */
export async function nextBackup(cloud) {
  const before = await eventually(() => backupsOf(cloud).length > 0 && backupsOf(cloud));
  await makeBackupDue(cloud);
  return eventually(() => backupsOf(cloud).find((name) => !before.includes(name)) ?? false);
}
