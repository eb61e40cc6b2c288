import { createReadStream, createWriteStream, openAsBlob } from 'node:fs';
import { mkdtemp, rm, stat } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { pipeline } from 'node:stream/promises';
import { setTimeout as sleep } from 'node:timers/promises';
import type { Command } from 'commander';
import { ApiError } from '#client';
import type { Client, Schemas } from '#client';
import { EXIT, Failure } from '../failure.js';
import { throwFileFailure } from '../files.js';
import { print, remark } from '../terminal/print.js';
import { COMPLETION_LISTS, nounOf } from './operations.command.js';
import { operationAt } from './operations.js';
import { sessionOf } from './session.js';
import { copyBytes, disableFetchTimeouts, shouldReconnect } from './streams.js';

type Transfer = Schemas['DatabaseTransferDto'];

interface Options {
  database?: string;
  wait?: boolean;
}

const POLL_MS = 250;
const REPORT_EVERY_MS = 5000;
const BYTES_PER_MB = 1024 * 1024;

function progressOf({
  step,
  step_bytes: bytes,
  size_bytes: size,
  status_reason: reason,
}: Transfer) {
  if (reason || !step) return reason;
  if (!bytes) return step;
  return `${step}: ${size ? `${Math.floor((100 * bytes) / size)}%` : `${Math.ceil(bytes / BYTES_PER_MB)} MiB`}`;
}

/** Shows the progress, and rejects unless the transfer succeeds. It goes on if this command is ended. */
async function follow(client: Client, begun: Transfer): Promise<Transfer> {
  let [transfer, shown, shownMs, heardMs] = [begun, begun, 0, Date.now()];
  while (!transfer.finished_at) {
    const isNews = transfer.step !== shown.step || Date.now() - shownMs > REPORT_EVERY_MS;
    if (isNews && progressOf(transfer)) {
      remark(progressOf(transfer));
      [shown, shownMs] = [transfer, Date.now()];
    }
    await sleep(POLL_MS);
    try {
      transfer = await client.call('GET /database-transfers/{id}', { path: { id: begun.id } });
      heardMs = Date.now();
    } catch (error) {
      if (!shouldReconnect(error, heardMs)) throw error;
    }
  }
  if (transfer.status === 'SUCCEEDED') return transfer;
  throw new Failure(
    `The ${transfer.direction} is ${transfer.status}. ${transfer.status_reason}`,
    EXIT.failed,
  );
}

/** An upload may be sent again, so what comes through a pipe is first saved to a temporary file. */
async function withFile<T>(name: string, use: (dump: Blob) => Promise<T>): Promise<T> {
  const failure = (error: unknown) => throwFileFailure(name, error);
  if (name !== '-' && (await stat(name).catch(failure)).isFile())
    return use(await openAsBlob(name).catch(failure));
  const folder = await mkdtemp(join(tmpdir(), 'cloudyard-'));
  try {
    const copy = join(folder, 'dump');
    await pipeline(
      name === '-' ? process.stdin : createReadStream(name),
      createWriteStream(copy),
    ).catch(failure);
    return await use(await openAsBlob(copy));
  } finally {
    await rm(folder, { recursive: true });
  }
}

async function upload(client: Client, { id }: Transfer, body: Blob): Promise<Transfer> {
  const path = { id };
  await disableFetchTimeouts();
  try {
    return (await client.answer('PUT /database-transfers/{id}/dump', { path, body }))
      .data as Transfer;
  } catch (error) {
    if (!(error instanceof ApiError)) throw error;
    // The answer to an earlier try may have been lost.
    const transfer = await client.call('GET /database-transfers/{id}', { path });
    if (transfer.status !== 'AWAITING_DUMP') return transfer;
    await client.call('POST /database-transfers/{id}/cancel', { path });
    throw error;
  }
}

async function runImport(id: string, source: string, options: Options, command: Command) {
  const { client, format } = await sessionOf(command);
  const begin = (url?: string) =>
    client.call('POST /databases/{id}/imports', {
      path: { id },
      body: { url, database: options.database },
      wait: 0,
    });
  const begun = source.includes('://')
    ? await begin(source)
    : await withFile(source, async (dump) => upload(client, await begin(), dump));
  print(format, options.wait ? await follow(client, begun) : begun);
}

async function runExport(id: string, file: string, { database }: Options, command: Command) {
  const { client } = await sessionOf(command);
  const begun = await client.call('POST /databases/{id}/exports', {
    path: { id },
    body: { database },
    wait: 0,
  });
  const path = { id: (await follow(client, begun)).id };
  const packed = await client.send('GET /database-transfers/{id}/dump', { path });
  const unpacked = () => new Response(packed.body?.pipeThrough(new DecompressionStream('gzip')));
  await copyBytes(file.endsWith('.gz') ? packed : unpacked(), file === '-' ? undefined : file);
  await client.call('DELETE /database-transfers/{id}', { path });
}

export function addDatabaseTransfers(program: Command): void {
  const add = (verb: string, about: string) => {
    const command = nounOf(program, 'db')
      .command(verb)
      .description(about)
      .argument('<name>')
      .option('--database <name>', 'An added database, in place of the first.');
    COMPLETION_LISTS.set(command, operationAt('GET /databases'));
    return command;
  };
  add('import', 'Load a dump into it, or copy another server into it')
    .argument('<source>', "A file, - for standard input, or a server's URL.")
    .option('--no-wait', 'Return once it is accepted.')
    .action(runImport);
  add('export', 'Write a portable dump of it, as SQL')
    .argument('[file]', 'It is gzipped if its name ends with .gz. - is standard output.', '-')
    .action(runExport);
}
