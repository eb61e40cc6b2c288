import { statSync } from 'node:fs';
import { mkdtemp, rm, stat } from 'node:fs/promises';
import { basename, dirname, join, posix, resolve } from 'node:path';
import { PassThrough } from 'node:stream';
import type { Client } from '#client';
import { DamagedTar, readTar, sendTar } from '#platform';
import { EXIT, Failure } from '../failure.js';
import { throwFileFailure } from '../files.js';
import { entriesOf, moveInto, unpack } from './archives.js';
import { RemoteSession, writeTo } from './remote-session.js';

const ROUTE = 'GET /instances/{id}/files';
const MAX_QUOTED_BYTES = 2000;
/** Docker's exit codes for a program that it could not start. */
const NOT_STARTED = [126, 127];

interface RemotePath {
  id: string;
  path: string;
}

/** As in `docker cp`, a local path with a colon begins with `.` or `/`. One letter is a drive on Windows. */
function remotePathOf(given: string): RemotePath | undefined {
  const [, id, path = ''] = /^([^./\\:][^/\\:]*):(.*)$/s.exec(given) ?? [];
  if (!id || (process.platform === 'win32' && id.length === 1)) return undefined;
  if (path.startsWith('/')) return { id, path };
  throw new Failure(`The path in an instance must be absolute, as in ${id}:/tmp/report.csv.`);
}

/** As in `docker cp`, `site/.` stands for what is in that folder. */
const isContents = (path: string) => /(^|[/\\])\.$/.test(path);

/** Resolves once the copy has succeeded. */
async function untilCopied(
  session: RemoteSession,
  stdout: (bytes: Buffer) => unknown = () => undefined,
) {
  let complaint = '';
  const stderr = (bytes: Buffer) =>
    (complaint = (complaint + bytes.toString()).slice(-MAX_QUOTED_BYTES));
  const code = await session.untilExit({ stdout, stderr });
  if (code === 0) return;
  const cause = NOT_STARTED.includes(code)
    ? "The instance's image needs sh and tar."
    : complaint.trim();
  throw new Failure(`The copy has failed. ${cause}`, EXIT.failed);
}

async function upload(client: Client, from: string, { id, path }: RemotePath): Promise<void> {
  await stat(from);
  const name = isContents(from) ? posix.basename(posix.normalize(path)) : basename(resolve(from));
  if (!name) throw new Failure('Copy a folder below /, and not / itself.');
  const session = await RemoteSession.open(client, ROUTE, { path: { id } });
  session.send({
    type: 'start',
    direction: 'upload',
    path: isContents(from) ? posix.dirname(posix.normalize(path)) : path,
    name,
  });
  try {
    await sendTar(entriesOf(from, name), (archive) => {
      session.sendInput(archive.pipe(new PassThrough()));
      return untilCopied(session);
    });
  } finally {
    session.abort();
  }
}

/** Nothing is replaced until the whole copy has arrived. */
async function download(client: Client, { id, path }: RemotePath, to: string): Promise<void> {
  const isFolder = statSync(to, { throwIfNoEntry: false })?.isDirectory() === true;
  if (!isFolder && /[/\\]$/.test(to)) throw new Failure(`There is no folder ${to}.`);
  const target =
    isFolder && !isContents(path) ? join(to, posix.basename(posix.normalize(path))) : to;
  const staging = await mkdtemp(join(isFolder ? to : dirname(to), '.cloudyard-'));
  try {
    const session = await RemoteSession.open(client, ROUTE, { path: { id } });
    session.send({ type: 'start', direction: 'download', path });
    const archive = new PassThrough();
    const copying = untilCopied(session, (bytes) => archive.destroyed || writeTo(archive, bytes));
    const [copied, unpacked] = await Promise.allSettled([
      copying.finally(() => archive.end()),
      unpack(readTar(archive), join(staging, 'copy')).catch((error: unknown) => {
        // What is no archive is Docker's own complaint, or was cut short. The exit code then says why.
        if (!(error instanceof DamagedTar)) session.abort(error);
        throw error;
      }),
    ]);
    if (copied.status === 'rejected') throw copied.reason;
    if (unpacked.status === 'rejected') throw unpacked.reason;
    await moveInto(join(staging, 'copy'), target);
  } finally {
    await rm(staging, { recursive: true, force: true });
  }
}

export async function copy(client: Client, from: string, to: string): Promise<void> {
  const [source, target] = [remotePathOf(from), remotePathOf(to)];
  try {
    if (source && !target) return await download(client, source, to);
    if (target && !source) return await upload(client, from, target);
  } catch (error) {
    if (error instanceof DamagedTar)
      throw new Failure(`The instance sent a damaged archive: ${error.message}.`, EXIT.failed);
    throwFileFailure(source ? to : ((error as NodeJS.ErrnoException).path ?? from), error);
  }
  throw new Failure(
    'Exactly one of the two paths must be in an instance, as in web:/tmp/report.csv.',
  );
}
