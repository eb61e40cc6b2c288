import { spawnSync } from 'node:child_process';
import type { Command } from 'commander';
import type { Schemas } from '#client';
import { EXIT, Failure } from '../failure.js';
import { remark } from '../terminal/print.js';
import { COMPLETION_LISTS, nounOf } from './operations.command.js';
import { operationAt } from './operations.js';
import { sessionOf } from './session.js';

/** The password goes in the environment, where other users cannot read it. */
function clientOf(connection: Schemas['ConnectionDto']) {
  const { host, username: user, password, database = '', connection_string: url } = connection;
  const port = `${connection.port}`;
  if (url.startsWith('postgres')) {
    const env = {
      PGHOST: host,
      PGPORT: port,
      PGUSER: user,
      PGPASSWORD: password,
      PGDATABASE: database,
      // Either of these would send psql to another server.
      PGHOSTADDR: undefined,
      PGSERVICE: undefined,
    };
    return { program: 'psql', args: [], env, debianPackage: 'postgresql-client' };
  }
  if (url.startsWith('redis')) {
    const args = ['-h', host, '-p', port, '--user', user];
    return {
      program: 'redis-cli',
      args,
      env: { REDISCLI_AUTH: password },
      debianPackage: 'redis-tools',
    };
  }
  const options = Object.entries({ host, port, user, database }).map(
    ([key, it]) => `--${key}=${it}`,
  );
  const args = ['--protocol=tcp', '--default-character-set=utf8mb4', ...options];
  return { program: 'mysql', args, env: { MYSQL_PWD: password }, debianPackage: 'mariadb-client' };
}

function connect(connection: Schemas['ConnectionDto'], more: string[]): void {
  const { program, args, env, debianPackage } = clientOf(connection);
  if (connection.key_prefix) remark(`Its keys must begin with ${connection.key_prefix}`);
  // Ctrl-C is left to the database client, which cancels a statement with it.
  process.on('SIGINT', () => undefined);
  const { status, error } = spawnSync(program, [...args, ...more], {
    env: { ...process.env, ...env },
    stdio: 'inherit',
  });
  if (error) {
    const message = `${program} could not be run. Install it: Debian has it in ${debianPackage}.`;
    throw new Failure(message, EXIT.failed);
  }
  process.exitCode = status ?? EXIT.failed;
}

export function addConnect(program: Command): void {
  const kinds = [
    ['db', 'databases', 'psql or mysql'],
    ['cache', 'caches', 'redis-cli'],
  ] as const;
  for (const [noun, path, programs] of kinds) {
    const command: Command = nounOf(program, noun)
      .command('connect')
      .description(`Open ${programs} on it`)
      .argument('<name>')
      .argument('[args...]', 'After --, for that program.')
      .action(async (id: string, more: string[]) => {
        const { client } = await sessionOf(command);
        connect(await client.call(`GET /${path}/{id}/connection`, { path: { id } }), more);
      });
    COMPLETION_LISTS.set(command, operationAt(`GET /${path}`));
  }
}
