import { createHash } from 'node:crypto';
import { createReadStream, readFileSync } from 'node:fs';
import { readlink } from 'node:fs/promises';
import { join } from 'node:path';
import { pipeline } from 'node:stream/promises';
import { createGzip } from 'node:zlib';
import { pack } from 'tar-stream';
import type { Pack } from 'tar-stream';
import { ApiError } from '#client';
import type { Client } from '#client';
import { Failure } from '../failure.js';
import { throwFileFailure } from '../files.js';
import { contextFilesOf } from './context-files.js';
import type { ContextFile } from './context-files.js';

const MB = 1024 * 1024;
/** The server's limit. It is checked here too, since the context is packed in memory. */
const MAX_PACKED_MB = 512;
/** Most files are small, and a stream for each would take longer than reading it. */
const SMALL_FILE_BYTES = MB;
const EXECUTABLE = 0o100;

/** Owners, times and most permissions are left out, since they differ between two checkouts. */
async function add(archive: Pack, folder: string, { path, stats }: ContextFile): Promise<void> {
  const file = join(folder, path);
  const header = { name: path, mode: stats.mode & EXECUTABLE ? 0o755 : 0o644, mtime: new Date(0) };
  if (stats.isDirectory()) archive.entry({ ...header, type: 'directory', mode: 0o755 });
  else if (stats.isSymbolicLink()) {
    archive.entry({ ...header, type: 'symlink', mode: 0o777, linkname: await readlink(file) });
  } else {
    await new Promise<void>((resolve, reject) => {
      const done = (error?: Error | null) => (error ? reject(error) : resolve());
      if (stats.size <= SMALL_FILE_BYTES) archive.entry(header, readFileSync(file), done);
      else {
        const entry = archive.entry({ ...header, size: stats.size }, done);
        createReadStream(file).on('error', reject).pipe(entry);
      }
    });
  }
}

async function packed(folder: string, dockerfile?: string): Promise<Buffer<ArrayBuffer>[]> {
  const archive = pack();
  const chunks: Buffer<ArrayBuffer>[] = [];
  const fill = async () => {
    for await (const file of contextFilesOf(folder, dockerfile)) await add(archive, folder, file);
    archive.finalize();
  };
  const collect = async (zipped: AsyncIterable<Buffer<ArrayBuffer>>) => {
    let bytes = 0;
    for await (const chunk of zipped) {
      chunks.push(chunk);
      if ((bytes += chunk.length) <= MAX_PACKED_MB * MB) continue;
      const advice = 'Leave out what the build does not need with .dockerignore.';
      throw new Failure(`${folder} is over ${MAX_PACKED_MB} MiB once it is packed. ${advice}`);
    }
  };
  await Promise.all([fill(), pipeline(archive, createGzip({ level: 1 }), collect)]).catch(
    (error: unknown) => throwFileFailure((error as NodeJS.ErrnoException).path ?? folder, error),
  );
  return chunks;
}

/**
 * Packs a folder as its `.dockerignore` says, and uploads it unless the server has it. Resolves to
 * the context's digest, which is the same for the same files.
 */
export async function uploadContext(
  client: Client,
  folder: string,
  { dockerfile }: { dockerfile?: string } = {},
): Promise<string> {
  const chunks = await packed(folder, dockerfile);
  const hash = chunks.reduce((sum, chunk) => sum.update(chunk), createHash('sha256'));
  const path = { digest: hash.digest('hex') };
  try {
    await client.call('GET /builds/contexts/{digest}', { path });
  } catch (error) {
    // A role may be allowed to build, but not to read builds.
    if (!(error instanceof ApiError && [403, 404].includes(error.status))) throw error;
    await client.answer('PUT /builds/contexts/{digest}', { path, body: new Blob(chunks) });
  }
  return path.digest;
}
