import { existsSync, mkdirSync, renameSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import pg from 'pg';
import { Daemon } from './daemon.js';
import type { DataFolder } from './data-folder.js';
import { freePort } from './ports.js';
import { programsFor } from './postgres-programs.js';
import type { Programs } from './postgres-programs.js';
import { isRoot, run } from './programs.js';
import { logProgress } from './progress-log.js';

/** Postgres refuses to run as root. */
const SYSTEM_USER = 'cloudyard';

export interface Cluster {
  title: string;
  /** The name of the cluster's folder, log and password. */
  name: string;
  port: number;
  settings: Record<string, string | number>;
  /** Replaces the contents of `pg_hba.conf`. */
  access?: string;
}

export const postgresUrlOf = (password: string, port: number): string =>
  `postgres://cloudyard:${password}@127.0.0.1:${port}/postgres`;

/** A local Postgres server. By default it is the control plane's, on a loopback port. */
export class Postgres extends Daemon {
  url = '';

  static async start(data: DataFolder, cluster?: Cluster): Promise<Postgres> {
    const { title, name, port, settings, access } = cluster ?? (await controlCluster());
    const password = data.secret(`${name}-password`);
    const folder = data.file(name);
    const programs = await programsFor(folder);
    const privileges = isRoot() ? await unprivileged([programs.postgres, data.path]) : [];
    if (!existsSync(folder)) await initialize(programs, folder, password, privileges);
    if (access) writeFileSync(join(folder, 'pg_hba.conf'), access);

    const url = postgresUrlOf(password, port);
    const options = Object.entries({ port, unix_socket_directories: '', ...settings }).flatMap(
      ([setting, value]) => ['-c', `${setting}=${value}`],
    );
    const postgres = new Postgres(title, data.log(name), {
      command: [programs.postgres, '-D', folder, ...options],
      privileges,
      stopSignal: 'SIGINT',
      probe: () => assertAccepting(url),
    });
    postgres.url = url;
    await postgres.start();
    return postgres;
  }
}

const controlCluster = async (): Promise<Cluster> => ({
  title: 'Postgres',
  name: 'postgres',
  port: await freePort(),
  // The buffers are enough for a million rows of history. Only the filled ones take memory.
  settings: { listen_addresses: '127.0.0.1', shared_buffers: '512MB' },
});

const succeeds = (command: string[]) =>
  run(command).then(
    () => true,
    () => false,
  );

/** The options of `setpriv` for a user who can reach `paths`. */
async function unprivileged(paths: string[]): Promise<string[]> {
  if (!(await succeeds(['id', SYSTEM_USER]))) {
    logProgress(`Adding the system user ${SYSTEM_USER}, since Postgres does not run as root`);
    const options = ['--system', '--user-group', '--shell', '/usr/sbin/nologin'];
    await run(['useradd', ...options, SYSTEM_USER]).catch(async (error: unknown) => {
      const isAddedMeanwhile = await succeeds(['id', SYSTEM_USER]);
      if (!isAddedMeanwhile) throw error;
    });
  }
  const user = ['--reuid', SYSTEM_USER, '--regid', SYSTEM_USER, '--clear-groups'];
  for (const path of paths) {
    if (await succeeds(['setpriv', ...user, 'test', '-x', path])) continue;
    // The user cannot reach the path, as with a clone under /root. A capability is safer than
    // opening that folder to everyone.
    const capability = ['--inh-caps', '+dac_override', '--ambient-caps', '+dac_override'];
    return [...user, ...capability, '--securebits', '+no_setuid_fixup'];
  }
  return user;
}

/**
 * The cluster is created in a temporary folder and then moved, so an interruption leaves no partial
 * cluster in place.
 */
async function initialize(
  programs: Programs,
  folder: string,
  password: string,
  privileges: string[],
) {
  const temporary = `${folder}.partial`;
  const cluster = join(temporary, 'cluster');
  const passwordFile = join(temporary, 'password');
  rmSync(temporary, { recursive: true, force: true });
  mkdirSync(temporary, { mode: 0o700 });
  writeFileSync(passwordFile, password);
  if (isRoot()) await run(['chown', '-R', SYSTEM_USER, temporary]);
  const options = ['--username=cloudyard', `--pwfile=${passwordFile}`, '--auth=scram-sha-256'];
  const locale = [...programs.locale, '-EUTF8'];
  const wrapper = isRoot() ? ['setpriv', ...privileges] : [];
  await run([...wrapper, programs.initdb, '-D', cluster, ...options, ...locale], { cwd: '/' });
  renameSync(cluster, folder);
  rmSync(temporary, { recursive: true });
}

async function assertAccepting(url: string): Promise<void> {
  const client = new pg.Client(url);
  await client.connect();
  await client.end();
}
