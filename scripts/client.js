// Generates the client anew, from a server on a Postgres and a Redis of its own.
import { randomBytes } from 'node:crypto';
import { chmodSync, mkdirSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { DataFolder, Postgres, provideRedis } from '#dist/apps/cli/src/local/index.js';
import { ServerProcess } from '../test/support/server-process.js';
import { FOLDER, generateClient } from './generated-client.js';

const folder = mkdtempSync(join(tmpdir(), 'cloudyard-'));
chmodSync(folder, 0o711);
const data = DataFolder.open(folder);
const postgres = await Postgres.start(data);
const redis = await provideRedis(data);
const server = new ServerProcess({
  ROLE: 'api',
  PORT: '0',
  DATABASE_URL: postgres.url,
  REDIS_URL: redis.url,
  CLOUDYARD_DATA: folder,
  CLOUDYARD_MASTER_KEY: randomBytes(32).toString('base64'),
});
try {
  const { url } = await server.listening();
  const files = await generateClient(await (await fetch(`${url}/openapi.json`)).json());
  mkdirSync(FOLDER, { recursive: true });
  for (const [name, text] of Object.entries(files)) writeFileSync(join(FOLDER, name), text);
} finally {
  await server.kill();
  await Promise.all([postgres.stop(), redis.stop()]);
  rmSync(folder, { recursive: true });
}
