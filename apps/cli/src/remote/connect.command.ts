import { spawnSync } from 'node:child_process';
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import type { Command } from 'commander';
import type { Schemas } from '#client';
import { engineOfScheme } from '#engines';
import { EXIT, Failure } from '../failure.js';
import { remark } from '../terminal/print.js';
import { COMPLETION_LISTS, nounOf } from './operations.command.js';
import { operationAt } from './operations.js';
import { sessionOf } from './session.js';

/** The client is given the installation's authority in a temporary file, to verify the server with. */
function connect(connection: Schemas['ConnectionDto'], more: string[]): void {
  if (!connection.ca_certificate) return runClient(connection, more);
  const folder = mkdtempSync(join(tmpdir(), 'cloudyard-'));
  try {
    const authorityFile = join(folder, 'ca.pem');
    writeFileSync(authorityFile, connection.ca_certificate);
    runClient(connection, more, authorityFile);
  } finally {
    rmSync(folder, { recursive: true });
  }
}

function runClient(connection: Schemas['ConnectionDto'], more: string[], authorityFile?: string) {
  const { connection_string: url, database = '' } = connection;
  const [scheme = ''] = url.split(':');
  const client = engineOfScheme(scheme)?.client;
  if (!client) throw new Failure(`This command knows no client for ${scheme}. Upgrade it.`);
  const { program, whereToGet } = client;
  const { args, env } = client.launch({ ...connection, url, database, authorityFile });
  if (connection.key_prefix) remark(`Its keys must begin with ${connection.key_prefix}`);
  // Ctrl-C is left to the database client, which cancels a statement with it.
  process.on('SIGINT', () => undefined);
  const { status, error } = spawnSync(program, [...args, ...more], {
    env: { ...process.env, ...env },
    stdio: 'inherit',
  });
  if (error) {
    const message = `${program} could not be run. Install it: ${whereToGet}.`;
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
