import { existsSync } from 'node:fs';
import { isAbsolute, join, resolve } from 'node:path';
import { connectDocker } from '#drivers';
import { messageOf, SECOND_MS } from '#platform';
import type { Configuration } from '#platform';
import { adviceForEngine, ownHostAt, SYSTEM_ENGINE } from '../local/engine.js';
import { installCommandOf } from '../local/packages.js';
import { assertFree } from '../local/ports.js';
import { systemPostgreses } from '../local/postgres-programs.js';
import { findProgram, isRoot } from '../local/programs.js';
import type { Systemd } from './systemd.js';
import { CONTROL_UNIT, fitsInUnit, unitPathsOf } from './units.js';

const ENGINE_TIMEOUT_MS = 10 * SECOND_MS;
const FOLDER_SETTINGS = ['CLOUDYARD_BLOB_STORE', 'CLOUDYARD_BACKUP_STORE', 'DOCKER_CERT_PATH'];

/** Something that the service needs and the machine lacks. */
export interface Lack {
  what: string;
  remedy: string;
}

interface EngineInfo {
  DockerRootDir: string;
  SecurityOptions?: string[];
}

/** Without these, nothing else can be checked. */
export function lacksOfSystem(systemd: Systemd): Lack[] {
  if (!existsSync(systemd.pathOf('/'))) {
    const remedy = 'Give --root the folder at which the system is mounted.';
    return [{ what: `There is no folder ${systemd.root}.`, remedy }];
  }
  if (!findProgram('systemctl') || (systemd.isLive && !systemd.hasBooted())) {
    const remedy = 'Run "cloudyard up" under the supervisor that it has, or use Compose.';
    return [{ what: 'This machine does not run systemd.', remedy }];
  }
  return systemd.isLive && !isRoot()
    ? [{ what: 'Only root can change services.', remedy: 'Run the command again with sudo.' }]
    : [];
}

/** Checks all that the service needs, and changes nothing. */
export async function lacksOfService(systemd: Systemd, data: string, configuration: Configuration) {
  const found = await Promise.all([
    lacksOfPackages(),
    lacksOfEngine(systemd, data),
    lacksOfPort(systemd, configuration),
  ]);
  return [...lacksOfPaths(data), ...found.flat()];
}

function lacksOfPaths(data: string): Lack[] {
  const paths = unitPathsOf(data);
  const lacks = Object.values(paths)
    .filter((path) => !fitsInUnit(path))
    .map((path) => ({
      what: `A systemd unit cannot name ${JSON.stringify(path)}.`,
      remedy: 'Use a path without quotes, backslashes, $ and %.',
    }));
  for (const name of FOLDER_SETTINGS) {
    const folder = process.env[name]?.trim();
    if (!folder || isAbsolute(folder) || folder.includes('://')) continue;
    const what = `${name} is a relative path, and the service has another working directory.`;
    lacks.push({ what, remedy: `Set ${name}=${resolve(folder)}` });
  }
  if (paths.command.includes('/_npx/')) {
    lacks.push({
      what: "This copy of Cloudyard is in npx's cache, which npm may empty.",
      remedy: 'Run the command from a clone, or from a package that is installed.',
    });
  }
  return lacks;
}

async function lacksOfPackages(): Promise<Lack[]> {
  const isSupplied = (...settings: string[]) => settings.some((it) => !process.env[it]?.trim());
  const needsPostgres = isSupplied('DATABASE_URL', 'CLOUDYARD_SHARED_POSTGRES_URLS');
  const needsRedis = isSupplied('REDIS_URL', 'CLOUDYARD_SHARED_REDIS_URLS');
  const lack = (what: string, name: string) => ({
    what: `${what} is not installed.`,
    remedy: installCommandOf([name]),
  });
  return [
    needsPostgres &&
      (await systemPostgreses()).length === 0 &&
      lack('PostgreSQL 14 or later', 'postgresql'),
    needsRedis && !findProgram('redis-server') && lack('redis-server', 'redis-server'),
    needsPostgres && !findProgram('setpriv') && lack('setpriv', 'util-linux'),
  ].filter((it) => it !== false);
}

async function lacksOfEngine(systemd: Systemd, data: string): Promise<Lack[]> {
  const host = process.env.DOCKER_HOST?.trim() || SYSTEM_ENGINE;
  const ownRoot = join(data, 'docker');
  const ownEngineLack = {
    what: `This installation's workloads are in a Docker engine that "cloudyard up" runs itself, and stops with it.`,
    remedy: `Stop "cloudyard up", set "data-root": "${ownRoot}" in /etc/docker/daemon.json, and run: sudo systemctl restart docker`,
  };
  if (host === ownHostAt(data)) return [ownEngineLack];
  let info: EngineInfo;
  try {
    const docker = await connectDocker(host, AbortSignal.timeout(ENGINE_TIMEOUT_MS));
    info = (await docker.info()) as EngineInfo;
  } catch (error) {
    const remedy = host === SYSTEM_ENGINE ? adviceForEngine() : 'Start it, or change DOCKER_HOST.';
    return [{ what: `The Docker engine at ${host} cannot be used: ${messageOf(error)}`, remedy }];
  }
  if (info.SecurityOptions?.includes('name=rootless')) {
    const what = "The Docker engine is rootless, and so cannot keep the host's firewall.";
    return [{ what, remedy: 'Set DOCKER_HOST to an engine that runs as root.' }];
  }
  const hasOwnEngine = existsSync(systemd.pathOf(ownRoot));
  return hasOwnEngine && info.DockerRootDir !== ownRoot ? [ownEngineLack] : [];
}

async function lacksOfPort(systemd: Systemd, { settings }: Configuration): Promise<Lack[]> {
  if (settings.PORT === 0) {
    return [{ what: 'With PORT=0 the port would change at each start.', remedy: 'Choose a PORT.' }];
  }
  // In an upgrade, the service itself has the port.
  if (!systemd.isLive || systemd.readUnit(CONTROL_UNIT) !== undefined) return [];
  try {
    await assertFree(settings.HOST, settings.PORT);
    return [];
  } catch (error) {
    const [what = '', ...remedy] = messageOf(error).split(/(?<=\.) /);
    return [{ what, remedy: remedy.join(' ') }];
  }
}
