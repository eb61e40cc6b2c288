// A MongoDB server for the shared tier, and the tools that its workers need.
import { execFileSync } from 'node:child_process';
import { existsSync, mkdirSync } from 'node:fs';
import { delimiter, join, resolve } from 'node:path';
import { Daemon } from '#dist/apps/cli/src/local/daemon.js';
import { firstFreePort } from '#dist/apps/cli/src/local/ports.js';

const FETCHED = resolve('node_modules/.cache/cloudyard/mongodb');
const PROGRAMS = ['mongod', 'mongodump', 'mongorestore'];

export const withMongodbTools = (path) => `${path}${delimiter}${join(FETCHED, 'bin')}`;

const find = (program) =>
  withMongodbTools(process.env.PATH)
    .split(delimiter)
    .map((folder) => join(folder, program))
    .find(existsSync);

export const hasMongodb = () => PROGRAMS.every(find);
export const NEEDS_MONGODB = `needs ${PROGRAMS.join(', ')} on the PATH, or micromamba`;

/** Call this while there is a network. Without these programs, the tests that need them skip. */
export function fetchMongodb() {
  if (hasMongodb() || !find('micromamba')) return;
  const packages = ['mongodb=8.0', 'mongo-tools=100'];
  execFileSync('micromamba', ['create', '-qy', '-p', FETCHED, '-c', 'conda-forge', ...packages], {
    stdio: 'inherit',
  });
}

export async function startSharedMongodb(data, { asksForPasswords = true } = {}) {
  const { MongoClient } = await import('mongodb');
  const port = await firstFreePort('127.0.0.1', 27_117);
  const run = async (command) => {
    const client = new MongoClient(`mongodb://127.0.0.1:${port}`, {
      serverSelectionTimeoutMS: 100,
    });
    return client
      .db('admin')
      .command(command)
      .finally(() => client.close());
  };
  mkdirSync(data.file('mongodb'));
  const daemon = new Daemon('The shared MongoDB', data.log('shared-mongodb'), {
    command: [
      ...[find('mongod'), '--dbpath', data.file('mongodb'), '--port', `${port}`, '--nounixsocket'],
      ...[
        '--wiredTigerCacheSizeGB',
        '0.25',
        '--noscripting',
        asksForPasswords ? '--auth' : '--noauth',
      ],
    ],
    probe: () => run({ ping: 1 }),
  });
  await daemon.start();
  const password = data.secret('shared-mongodb-password');
  await run({ createUser: 'admin', pwd: password, roles: ['root'] });
  const url = `mongodb://admin:${password}@127.0.0.1:${port}/admin`;
  const listing = `${url}?name=local&public=127.0.0.1:${port}`;
  return { url, listing, start: () => daemon.start(), stop: () => daemon.stop() };
}
