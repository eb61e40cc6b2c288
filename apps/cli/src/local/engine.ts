import { existsSync, mkdirSync, writeFileSync } from 'node:fs';
import { homedir } from 'node:os';
import { connectDocker } from '#drivers';
import { BootError, codeOf, hasCode, messageOf, SECOND_MS } from '#platform';
import { Daemon } from './daemon.js';
import type { DataFolder } from './data-folder.js';
import { digestOf } from './digest.js';
import { socketOfDockerContext } from './docker-context.js';
import { canInstall, ensurePrograms } from './packages.js';
import { clearPidFile } from './pid-files.js';
import { findProgram, isRoot } from './programs.js';
import { logProgress } from './progress-log.js';

const ANSWER_TIMEOUT_MS = 10 * SECOND_MS;

export interface LocalEngine {
  /** The engine's address, in the form of `DOCKER_HOST`. */
  host: string;
  stopMessage?: string;
  stop(): Promise<void>;
}

const connect = (host: string) => connectDocker(host, AbortSignal.timeout(ANSWER_TIMEOUT_MS));

export const SYSTEM_ENGINE = 'unix:///var/run/docker.sock';

/**
 * Finds the engine that `DOCKER_HOST` names, or else that of the current Docker context, or else
 * one at a usual socket.
 */
export async function runningEngine(...more: string[]): Promise<string | undefined> {
  const named = process.env.DOCKER_HOST?.trim();
  if (named) {
    await connect(named).catch((error: unknown) => {
      throw new BootError(`The Docker engine at DOCKER_HOST cannot be used: ${messageOf(error)}`);
    });
    return named;
  }
  const context = socketOfDockerContext(process.env);
  const runtimeFolder = process.env.XDG_RUNTIME_DIR || `/run/user/${String(process.getuid?.())}`;
  return firstRunning([
    ...(context ? [context] : []),
    SYSTEM_ENGINE,
    `unix://${homedir()}/.docker/run/docker.sock`,
    `unix://${homedir()}/.colima/default/docker.sock`,
    `unix://${runtimeFolder}/docker.sock`,
    ...more,
  ]);
}

/** An engine that refuses this user is reported only if no other can be used. */
export async function firstRunning(hosts: string[]): Promise<string | undefined> {
  let refusal: BootError | undefined;
  for (const host of hosts) {
    try {
      await connect(host);
      return host;
    } catch (error) {
      if (hasCode(error, 'ENOENT', 'ECONNREFUSED')) continue;
      const message = `The Docker engine at ${host} cannot be used: ${messageOf(error)}`;
      if (codeOf(error) !== 'EACCES') throw new BootError(message);
      refusal ??= new BootError(`${message}\nJoin its group: sudo usermod -aG docker $USER`);
    }
  }
  if (refusal) throw refusal;
  return undefined;
}

/** The workloads are in the engine of the last start, whatever the Docker context is by now. */
async function lastEngineOf(data: DataFolder): Promise<string | undefined> {
  const last = data.readSettings()?.DOCKER_HOST;
  const isCandidate = last?.startsWith('unix:') && !process.env.DOCKER_HOST?.trim();
  return last && isCandidate ? firstRunning([last]) : undefined;
}

export const canStartEngine = (): boolean =>
  isRoot() && (findProgram('dockerd') !== undefined || canInstall());

export function adviceForEngine(): string {
  if (process.platform === 'darwin') return 'open -a Docker';
  if (findProgram('dockerd')) return 'sudo systemctl start docker';
  if (findProgram('dnf')) return 'sudo dnf install moby-engine && sudo systemctl start docker';
  return findProgram('apt-get') ? 'sudo apt-get install docker.io' : 'install Docker';
}

/** Returns the running engine, or else starts one. */
export async function provideEngine(data: DataFolder): Promise<LocalEngine> {
  const own = isRoot() ? [ownHostAt(data.path)] : [];
  const running = (await lastEngineOf(data)) ?? (await runningEngine(...own));
  if (running) return { host: running, stop: () => Promise.resolve() };

  if (!canStartEngine()) {
    throw new BootError(`No Docker engine is running. To get one:\n  ${adviceForEngine()}`);
  }
  await ensurePrograms({ dockerd: 'docker.io', iptables: 'iptables' });
  logProgress('Starting a Docker engine, since none is running');
  const engine = new OwnEngine(data);
  await engine.start();
  return engine;
}

/** The folder is under /run, because the path of a socket must be short. */
const runFolderOf = (dataPath: string) => `/run/cloudyard-${digestOf(dataPath, 8)}`;
export const ownHostAt = (dataPath: string): string =>
  `unix://${runFolderOf(dataPath)}/docker.sock`;

/** A `dockerd` that keeps everything in the data folder. It needs root. */
export class OwnEngine extends Daemon implements LocalEngine {
  readonly host: string;
  readonly stopMessage = 'Stopping the Docker engine, and with it every instance';

  constructor(data: DataFolder) {
    const host = ownHostAt(data.path);
    const runFolder = runFolderOf(data.path);
    const pidFile = `${runFolder}/docker.pid`;
    const config = data.file('docker.json');
    mkdirSync(runFolder, { recursive: true, mode: 0o700 });
    if (!existsSync(config)) writeFileSync(config, '{}\n');
    super('Docker', data.log('docker'), {
      command: [
        'dockerd',
        '--host',
        host,
        '--config-file',
        config,
        '--bridge',
        'none',
        '--data-root',
        data.file('docker'),
        '--exec-root',
        runFolder,
        '--pidfile',
        pidFile,
      ],
      async prepare() {
        await clearPidFile(pidFile, pidFile);
        await clearPidFile(`${runFolder}/containerd/containerd.pid`, `${runFolder}/containerd/`);
      },
      probe: () => connect(host),
    });
    this.host = host;
  }
}
