import { spawn } from 'node:child_process';
import { mkdtemp, rm, writeFile } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { codeOf, currentContext } from '#platform';
import { outputOf, sendTo } from '../tool-streams.js';

const MAX_STDERR_CHARACTERS = 2000;

/** The URL has a password, so it goes in a private file. `failure` resolves once the tool has ended, and never rejects. */
async function start(tool: string, url: string, args: string[]) {
  const { signal } = currentContext();
  signal?.throwIfAborted();
  const folder = await mkdtemp(join(tmpdir(), 'cloudyard-mongodb-'));
  const config = join(folder, 'config.yaml');
  await writeFile(config, JSON.stringify({ uri: url }));
  const all = [`--config=${config}`, '--archive', '--numParallelCollections=1', ...args];
  const child = spawn(tool, all, { env: { PATH: process.env.PATH }, signal });

  let stderr = '';
  child.stderr.setEncoding('utf8').on('data', (text: string) => {
    stderr = (stderr + text).slice(-MAX_STDERR_CHARACTERS);
  });
  const failure = new Promise<Error | undefined>((resolve) => {
    const advice = `An operator must install ${tool}, of the MongoDB Database Tools, on every worker. conda-forge has them as mongo-tools.`;
    child.on('error', (error) => resolve(codeOf(error) === 'ENOENT' ? new Error(advice) : error));
    child.on('close', (code) => {
      const cause = /Failed: .*/.exec(stderr)?.[0] ?? stderr.trim();
      resolve(code === 0 ? undefined : new Error(cause || `${tool} was killed.`));
    });
  });
  const end = () => (child.kill('SIGKILL'), rm(folder, { recursive: true }));
  return { child, failure, end };
}

/** An archive of the database in the URL. The stream ends without an error only if that is complete. */
export async function* mongodump(url: string): AsyncGenerator<Buffer> {
  const tool = await start('mongodump', url, []);
  try {
    yield* outputOf(tool);
  } finally {
    await tool.end();
  }
}

/** Loads an archive of any one database into the database in the URL. */
export async function mongorestore(url: string, chunks: AsyncIterable<Buffer>): Promise<void> {
  // The tool would take a database in the URL for the only one to read from the archive.
  const target = new URL(url);
  const database = target.pathname.slice(1);
  target.pathname = '/';
  target.searchParams.set('authSource', database);
  const tool = await start('mongorestore', target.href, [
    '--nsFrom=cy_$id$.$collection$',
    `--nsTo=${database}.$collection$`,
    '--maintainInsertionOrder',
    '--bypassDocumentValidation',
  ]);
  try {
    await sendTo(tool, chunks);
  } finally {
    await tool.end();
  }
}
