import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { chmodSync, mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import {
  canInstall,
  ensureFetchTools,
  ensureImage,
  ensurePrograms,
  ensureSystemPostgres,
  fetchFilesystem,
  runningEngine,
} from '#dist/apps/cli/src/local/index.js';
import { buildableImageNames } from '#drivers';

import { CLIENTS } from './clients.js';

/** As root on Debian or Ubuntu, everything runs in namespaces of its own, with no route out. */
export const isSandboxed = process.platform === 'linux' && canInstall();

export const WORKER_IMAGES = ['toolbox', 'disks', 'haproxy'];

// Hiding the system's containerd makes dockerd start its own, inside these namespaces. The shell
// stays process 1, to reap orphans; when it ends, the kernel ends all that is left.
const INSIDE = `set -e
ip link set lo up
mkdir -p /run/containerd
mount -t tmpfs tmpfs /run/containerd
"$@"
exit`;
const UNSHARE = ['unshare', '--net', '--mount', '--pid', '--mount-proc', '--fork', '--kill-child'];

/**
 * Fetches what needs a network, then runs Node where a `Cloud` can work.
 * @param runs Node's arguments for each of the runs, which go side by side.
 * @param limitMinutes ends a run that hangs, since the runner times no test out.
 */
export async function runSandboxed(runs, limitMinutes = 40) {
  const env = await (isSandboxed ? prepareOwnEngine() : prepareRunningEngine());
  const codes = await Promise.all(runs.map((args) => run(args, env, limitMinutes)));
  process.exitCode = Math.max(...codes);
}

async function prepareOwnEngine() {
  await ensurePrograms({
    dockerd: 'docker.io',
    iptables: 'iptables',
    ip: 'iproute2',
    openssl: 'openssl',
    tcpdump: 'tcpdump',
    sshd: 'openssh-server',
    'redis-server': 'redis-server',
    ...CLIENTS,
  });
  await ensureSystemPostgres();
  await ensureFetchTools();
  await Promise.all((await buildableImageNames()).map((image) => fetchFilesystem(image)));
  return { DOCKER_HOST: undefined, PATH: `${process.env.PATH}:/usr/sbin:/sbin` };
}

async function prepareRunningEngine() {
  const DOCKER_HOST = await runningEngine();
  if (!DOCKER_HOST) throw new Error('This needs a running Docker engine. Start one.');
  for (const image of await buildableImageNames()) await ensureImage(DOCKER_HOST, image);
  return { DOCKER_HOST };
}

async function run(args, env, limitMinutes) {
  const folder = mkdtempSync(join(tmpdir(), 'cloudyard-'));
  chmodSync(folder, 0o711);
  const walls = isSandboxed ? [...UNSHARE, 'sh', '-c', INSIDE, 'sandbox'] : [];
  const [program, ...rest] = [...walls, process.execPath, ...args];
  const child = spawn(program, rest, {
    env: { ...process.env, ...env, CLOUDYARD_TEST_FOLDER: folder },
    stdio: 'inherit',
    timeout: limitMinutes * 60_000,
    killSignal: 'SIGKILL',
  });
  for (const signal of ['SIGINT', 'SIGTERM']) process.on(signal, () => child.kill('SIGKILL'));
  const [code] = await once(child, 'exit');
  rmSync(folder, { recursive: true, force: true, maxRetries: 10 });
  return code ?? 1;
}
