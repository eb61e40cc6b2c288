import { existsSync, rmSync } from 'node:fs';
import { resolve } from 'node:path';
import { BootError, messageOf, MINUTE_MS, pause } from '#platform';
import { assertBackupSchedule } from '#resources/control-backups';
import { shellQuoted } from '#text';
import { DataFolder } from '../local/data-folder.js';
import { assertServing, ownConfiguration, ownUrl } from '../local/own-settings.js';
import { logProgress } from '../local/progress-log.js';
import {
  loadSettingsFile,
  saveSettings,
  settingsFileIn,
  settingsToSave,
} from '../local/settings-file.js';
import { SHARED_SERVERS } from '../local/shared-servers.js';
import { lacksOfService, lacksOfSystem } from './requirements.js';
import type { Lack } from './requirements.js';
import { Systemd } from './systemd.js';
import { CONTROL_UNIT, dataPathIn, SHARED_UNIT, UNITS, unitTextOf } from './units.js';

const DEFAULT_DATA = '/var/lib/cloudyard';
/** The first start downloads and builds a system image. */
const START_TIMEOUT_MS = 15 * MINUTE_MS;
const POLL_MS = 250;

interface Options {
  data?: string;
  root?: string;
}

function refuseIfAny(lacks: Lack[]): void {
  if (lacks.length === 0) return;
  const lines = lacks.map(({ what, remedy }) => `✗ ${what}\n  → ${remedy}`);
  throw new BootError(`${lines.join('\n')}\nNothing was changed.`);
}

/** A command for the operator to run next. Without `--root`, it would change this machine. */
function commandFor(systemd: Systemd, ...args: string[]): string {
  const root = systemd.isLive ? [] : ['--root', systemd.root];
  return ['sudo', 'cloudyard', ...args, ...root].map(shellQuoted).join(' ');
}

/** Installs the service, or upgrades it. An upgrade restarts the control plane, and nothing else. */
export async function install(
  options: Options,
  systemd = new Systemd(options.root),
): Promise<void> {
  refuseIfAny(lacksOfSystem(systemd));
  const dataPath = chooseDataPath(options, systemd);
  const folder = systemd.pathOf(dataPath);
  const given = settingsToSave();
  loadSettingsFile(folder);
  const configuration = ownConfiguration();
  const { settings, worker } = configuration;
  if (worker) assertBackupSchedule(worker);
  refuseIfAny(await lacksOfService(systemd, dataPath, configuration));

  const isNewFolder = !existsSync(folder);
  const data = DataFolder.open(folder);
  data.assertNotRestoring();
  const url = ownUrl(settings.HOST, settings.PORT);
  const unitsBefore = new Map(UNITS.map((unit) => [unit, systemd.readUnit(unit)]));
  let undoSettings: (() => void) | undefined;
  let hasStarted = false;
  try {
    // The two units start together, so neither may be the one to generate what both read.
    const { CLOUDYARD_OPERATOR_KEY: key } = data.keys();
    for (const { listingOf } of SHARED_SERVERS) await listingOf(data, worker);
    undoSettings = saveSettings(folder, given);
    for (const unit of UNITS) systemd.writeUnit(unit, unitTextOf(unit, dataPath));
    await systemd.systemctl('enable', ...UNITS);
    await systemd.reload();
    // The service erases the key once it is up, even if this command has been interrupted by then.
    if (key && !settings.CLOUDYARD_OPERATOR_KEY) {
      console.log(`The operator's API key. Save it:\n\n  export CLOUDYARD_KEY=${key}\n`);
    }
    hasStarted = systemd.isLive;
    if (systemd.isLive) await startUnits(systemd, url);
  } catch (error) {
    undoSettings?.();
    await putBack(systemd, unitsBefore);
    if (isNewFolder && !hasStarted) rmSync(folder, { recursive: true });
    const isUpgrade = unitsBefore.get(CONTROL_UNIT) !== undefined;
    const lines = [
      messageOf(error),
      isUpgrade ? 'The units and the settings are as they were.' : 'The service is not installed.',
      ...(hasStarted
        ? [`See "journalctl -u cloudyard", and the logs in ${data.file('logs')}.`]
        : []),
    ];
    throw new BootError(lines.join('\n'), { cause: error });
  }
  printInstalled(systemd, url, dataPath);
  if (!worker?.CLOUDYARD_BACKUP_STORE) {
    console.log(
      '\nThe control database has no backups. Begin with: cloudyard control-backup new-key FILE',
    );
  }
}

function chooseDataPath(options: Options, systemd: Systemd): string {
  const installed = dataPathIn(systemd.readUnit(CONTROL_UNIT) ?? '');
  const named = options.data ?? process.env.CLOUDYARD_DATA?.trim();
  const path = resolve(named || (installed ?? DEFAULT_DATA));
  if (installed && installed !== path) {
    const what = `The service is installed with the data folder ${installed}, and not ${path}.`;
    const remedy = `To change the folder, first run: ${commandFor(systemd, 'uninstall')}`;
    refuseIfAny([{ what, remedy }]);
  }
  return path;
}

async function startUnits(systemd: Systemd, url: string): Promise<void> {
  logProgress('Starting the service');
  await systemd.systemctl('start', SHARED_UNIT);
  await systemd.systemctl('restart', CONTROL_UNIT);
  const endsAtMs = performance.now() + START_TIMEOUT_MS;
  while ((await assertServing(url).then(() => undefined, messageOf)) !== undefined) {
    if (!(await systemd.isRunning(CONTROL_UNIT))) {
      throw new BootError(`${CONTROL_UNIT} exited before it was ready.`);
    }
    if (performance.now() > endsAtMs) {
      throw new BootError(`${url} is not ready after ${START_TIMEOUT_MS / MINUTE_MS} minutes.`);
    }
    await pause(POLL_MS);
  }
}

async function putBack(systemd: Systemd, unitsBefore: Map<string, string | undefined>) {
  // The failure that led here is the one to report, so a further one is only shown.
  const show = (error: unknown) => logProgress(messageOf(error));
  for (const [unit, text] of unitsBefore) {
    if (text === undefined) await systemd.removeUnit(unit).catch(show);
    else systemd.writeUnit(unit, text);
  }
  await systemd.reload().catch(show);
}

function printInstalled(systemd: Systemd, url: string, dataPath: string): void {
  const state = systemd.isLive
    ? 'Cloudyard is running, and starts at each boot.'
    : `Cloudyard is installed in ${systemd.pathOf('/')}, and starts when that system boots.`;
  console.log(`${state}

  Console, API ${url}
  Data, logs   ${dataPath}
  Settings     ${settingsFileIn(dataPath)}`);
}

/** Removes the units. The data folder and tenants' containers stay as they are. */
export async function uninstall(
  options: Options,
  systemd = new Systemd(options.root),
): Promise<void> {
  const [installed] = UNITS.flatMap((unit) => systemd.readUnit(unit) ?? []);
  if (installed === undefined) return console.log('The service is not installed.');
  refuseIfAny(lacksOfSystem(systemd));
  for (const unit of UNITS) await systemd.removeUnit(unit);
  await systemd.reload();
  const dataPath = dataPathIn(installed) ?? DEFAULT_DATA;
  const state = systemd.isLive
    ? "The service is removed, and the shared tier's servers have stopped. Tenants' containers keep running."
    : `The service is removed from ${systemd.root}.`;
  console.log(`${state}
The data is still in ${systemd.pathOf(dataPath)}.
To bring the service back: ${commandFor(systemd, 'install', '--data', dataPath)}`);
}
