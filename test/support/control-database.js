// What an operator does to the control database, as docs/operating/control-database.md says.
import { execFileSync } from 'node:child_process';
import { appendFileSync, mkdirSync, renameSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { freePort, Postgres } from '#dist/apps/cli/src/local/index.js';
import { scratch } from './cloud.js';
import { sqlAt } from './shared.js';
import { eventually } from './wait.js';

const run = (program, ...args) => execFileSync(program, args, { stdio: 'pipe' });
const giveToPostgres = (folder) => run('chown', '-R', 'cloudyard', folder);

function copy({ postgres }, folder, ...options) {
  run('pg_basebackup', '-d', postgres.url, '-D', folder, '--checkpoint=fast', ...options);
  giveToPostgres(folder);
}

/** Turns on archiving and takes a base backup. Resolves to a function that restores to a time. */
export async function backUp(cloud) {
  const [archive, base, live] = ['wal', 'base', 'postgres'].map((it) => cloud.data.file(it));
  mkdirSync(archive);
  giveToPostgres(archive);
  await cloud.sql('ALTER SYSTEM SET archive_mode = on');
  await cloud.sql(`ALTER SYSTEM SET archive_command = 'cp %p ${archive}/%f'`);
  await cloud.postgres.stop();
  await cloud.postgres.start();
  copy(cloud, base);

  return async (time) => {
    const roles = cloud.processes.filter(({ isAlive }) => isAlive).map(({ role }) => role);
    await Promise.all(cloud.processes.map((server) => server.kill('SIGTERM')));
    // It archives its last segment as it stops.
    await cloud.postgres.stop();
    rmSync(live, { recursive: true });
    renameSync(base, live);
    const settings = [
      `restore_command = 'cp ${archive}/%f %p'`,
      `recovery_target_time = '${time}'`,
      'recovery_target_action = promote',
    ];
    appendFileSync(join(live, 'postgresql.auto.conf'), `${settings.join('\n')}\n`);
    writeFileSync(join(live, 'recovery.signal'), '');
    await cloud.postgres.start();
    await eventually(async () => !(await cloud.sql('SELECT pg_is_in_recovery() AS is'))[0].is);
    const PORT = new URL(cloud.api.url).port;
    await Promise.all(roles.map((role) => cloud.spawn(role, role === 'worker' ? {} : { PORT })));
  };
}

export const now = async (cloud) => (await cloud.sql('SELECT now()::text'))[0].now;

/** Resolves to a standby for which every commit waits. */
export async function addStandby(cloud) {
  const data = scratch();
  data.writeSecret('postgres-password', new URL(cloud.postgres.url).password);
  copy(cloud, data.file('postgres'), '--write-recovery-conf');
  const cluster = { title: 'The standby', name: 'postgres', port: await freePort() };
  const settings = { listen_addresses: '127.0.0.1' };
  const standby = await Postgres.start(data, { ...cluster, settings });
  await cloud.sql(`ALTER SYSTEM SET synchronous_standby_names = '*'`);
  await cloud.sql('SELECT pg_reload_conf()');
  const isWaitedFor = `SELECT FROM pg_stat_replication WHERE sync_state = 'sync'`;
  await eventually(async () => (await cloud.sql(isWaitedFor)).length === 1);
  return Object.assign(standby, { promote: () => sqlAt(standby.url, 'SELECT pg_promote()') });
}
