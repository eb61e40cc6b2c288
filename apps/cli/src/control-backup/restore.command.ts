import { existsSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { connectDocker } from '#drivers';
import {
  BootError,
  givenSettings,
  loadDump,
  messageOf,
  restoreKeyring,
  SECOND_MS,
} from '#platform';
import { shellQuoted } from '#text';
import type { DataFolder } from '../local/data-folder.js';
import { SYSTEM_ENGINE } from '../local/engine.js';
import { ownConfiguration, ownSetting } from '../local/own-settings.js';
import { Postgres } from '../local/postgres.js';
import { logProgress } from '../local/progress-log.js';
import {
  loadSettingsFile,
  saveSettings,
  settingsFileIn,
  settingsToSave,
} from '../local/settings-file.js';
import { isLocalListing } from '../local/shared-servers.js';
import { readAndCheck } from './chosen-backup.js';
import type { BackupChoice, CheckedBackup } from './chosen-backup.js';
import { assertMayRestoreInto, fillDataFolder } from './restore-target.js';

const ENGINE_TIMEOUT_MS = 10 * SECOND_MS;

/** Makes a data folder from which `up` or the service continues the backed-up installation. */
export async function restore(store: string, options: BackupChoice & { data?: string }) {
  const path = resolve(options.data ?? ownSetting('CLOUDYARD_DATA'));
  assertMayRestoreInto(path);
  const backup = await readAndCheck(store, options);
  logProgress(`Restoring the backup ${backup.name}`);

  const leftOut = await fillDataFolder(path, (data) => {
    writeKeysAndSettings(data, backup);
    return loadDatabase(data, backup);
  });
  const warnings = [
    leftOut.length > 0 && `These are not Cloudyard's, and were left out: ${leftOut.join(', ')}.`,
    ...warningsOfLocalData(path, backup),
    await warningOfFirstHost(backup),
  ];
  console.log(`The control database is restored as of ${backup.takenAt.toISOString()}.
${warnings.map((it) => (it ? `\n! ${it}\n` : '')).join('')}
Check the settings in ${settingsFileIn(path)}, and make sure that the old control plane is stopped.
Then start this one:

  sudo cloudyard install --data ${shellQuoted(path)}    # or: CLOUDYARD_DATA=${shellQuoted(path)} cloudyard up`);
}

/** The environment overrides the backup's settings, as it does for a new machine's addresses. */
function writeKeysAndSettings(data: DataFolder, { secrets }: CheckedBackup): void {
  const { CLOUDYARD_WORKER_KEY: workerKey, ...backedUp } = givenSettings(secrets.settings);
  if (!workerKey) throw new BootError('The backup lacks the worker key.');
  if (![workerKey, undefined].includes(givenSettings(process.env).CLOUDYARD_WORKER_KEY)) {
    throw new BootError('CLOUDYARD_WORKER_KEY is not the key in the backup. Unset it.');
  }
  data.writeSecret('worker-key', workerKey);
  // A generated key would replace the operator's present one.
  data.forgetOperatorKey();

  const tlsFiles = Object.entries(secrets.dockerTls);
  for (const [name, text] of tlsFiles) data.writeSecret(name, text);
  // The shared servers of the old data folder are left out, so that this one gets its own.
  saveSettings(data.path, {
    ...Object.fromEntries(Object.entries(backedUp).filter(([, value]) => !isLocalListing(value))),
    ...(tlsFiles.length > 0 && { DOCKER_CERT_PATH: data.file('secrets') }),
    ...settingsToSave(),
  });
  loadSettingsFile(data.path);
}

async function loadDatabase(data: DataFolder, backup: CheckedBackup): Promise<string[]> {
  const { settings } = ownConfiguration();
  const given = givenSettings(process.env);
  const masterKey = given.CLOUDYARD_MASTER_KEY ?? data.masterKey();
  const postgres = given.DATABASE_URL ? undefined : await Postgres.start(data);
  try {
    return await loadDump(
      postgres?.url ?? settings.DATABASE_URL,
      backup.migrations,
      backup.readDump(),
      (db) => restoreKeyring(db, backup.secrets.keyring, Buffer.from(masterKey, 'base64')),
    );
  } catch (cause) {
    if (cause instanceof BootError) throw cause;
    throw new BootError(`The backup was not loaded: ${messageOf(cause)}`, { cause });
  } finally {
    await postgres?.stop();
  }
}

/** These were in the old data folder, and are no part of a backup. */
function warningsOfLocalData(path: string, { secrets }: CheckedBackup) {
  const { CLOUDYARD_SHARED_POSTGRES_URLS: shared = '' } = secrets.settings;
  const blobs = process.env.CLOUDYARD_BLOB_STORE?.trim() || join(path, 'blobs');
  return [
    !blobs.includes('://') &&
      !existsSync(blobs) &&
      `Snapshots and objects are not in the backup. If there were any, copy the old blob store to ${blobs}.`,
    isLocalListing(shared) &&
      'Shared databases are not in the backup. Copy shared-postgres and secrets/shared-* from the old data folder, or restore them from their snapshots.',
  ];
}

/** Workers look for the first host's engine at `DOCKER_HOST`, and leave any other unchanged. */
async function warningOfFirstHost({ installationId }: CheckedBackup) {
  const host = process.env.DOCKER_HOST?.trim() || SYSTEM_ENGINE;
  const advice =
    'If the first host still runs, set DOCKER_HOST to its engine. Otherwise run "cloudyard host accept-engine local" once Cloudyard is up, and its workloads are made anew, without their files.';
  try {
    const docker = await connectDocker(host, AbortSignal.timeout(ENGINE_TIMEOUT_MS));
    const filters = { label: [`cloudyard.installation=${installationId}`] };
    const containers = await docker.listContainers({ all: true, filters });
    return (
      containers.length === 0 &&
      `The engine at ${host} has no container of this installation. ${advice}`
    );
  } catch (error) {
    return `The engine at ${host} cannot be used: ${messageOf(error)}. ${advice}`;
  }
}
