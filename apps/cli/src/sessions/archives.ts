// Files of this machine as the entries of a tar archive, and back.
import { createReadStream, createWriteStream } from 'node:fs';
import {
  copyFile,
  lstat,
  mkdir,
  readdir,
  readlink,
  rename,
  stat,
  symlink,
  utimes,
} from 'node:fs/promises';
import { dirname, join } from 'node:path';
import { pipeline } from 'node:stream/promises';
import type { readTar, TarEntry } from '#platform';
import { EXIT, Failure } from '../failure.js';
import { remark } from '../terminal/print.js';

const PERMISSION_BITS = 0o777;
const OWNER_BITS = 0o700;

/** `path` itself is followed if it is a link. The links inside a folder are copied as links. */
export async function* entriesOf(
  path: string,
  name: string,
  look = stat,
): AsyncGenerator<TarEntry> {
  const stats = await look(path);
  const header = { name, mode: stats.mode & PERMISSION_BITS, mtime: stats.mtime };
  if (stats.isFile()) {
    const { size } = stats;
    yield {
      header: { ...header, size },
      body: size > 0 ? createReadStream(path, { end: size - 1 }) : [],
    };
  } else if (stats.isSymbolicLink()) {
    yield { header: { ...header, type: 'symlink', linkname: await readlink(path) } };
  } else if (stats.isDirectory()) {
    yield { header: { ...header, type: 'directory' } };
    for (const child of await readdir(path))
      yield* entriesOf(join(path, child), `${name}/${child}`, lstat);
  } else remark(`${path} is left out: it is no file, folder or link.`);
}

/** Where an entry goes, if the archive's top-level entry becomes `root`. */
function placeOf(root: string, name: string): string {
  const parts = name.split('/').filter((part) => part !== '' && part !== '.');
  if (parts.some((part) => part === '..' || (process.platform === 'win32' && /[\\:]/.test(part)))) {
    throw new Failure(
      `The instance sent a file outside the copy: ${JSON.stringify(name)}.`,
      EXIT.failed,
    );
  }
  return join(root, ...parts.slice(1));
}

/**
 * Unpacks at `root`, which must not exist yet. The archive comes from the instance, which may be hostile.
 * So links are made last, when every folder exists, and nothing is ever written through one.
 */
export async function unpack(entries: ReturnType<typeof readTar>, root: string): Promise<void> {
  const links = new Map<string, string>();
  for await (const { header, body } of entries) {
    const { type, name, linkname, mtime } = header;
    const path = placeOf(root, name);
    const mode = (header.mode ?? OWNER_BITS) & PERMISSION_BITS;
    await mkdir(dirname(path), { recursive: true });
    if (type === 'directory') await mkdir(path, { recursive: true, mode: mode | OWNER_BITS });
    else if (type === 'symlink') links.set(path, linkname ?? '');
    else if (type === 'link') await copyFile(placeOf(root, linkname ?? ''), path);
    else if (type === 'file') await pipeline(body, createWriteStream(path, { mode }));
    else remark(`${name} is left out: it is no file, folder or link.`);
    if (type === 'file' && mtime) await utimes(path, mtime, mtime);
  }
  for (const [path, target] of links) await symlink(target, path);
}

/** Renames `from`, or merges it into a folder that exists. It follows no link on either side. */
export async function moveInto(from: string, to: string): Promise<void> {
  const [source, target] = await Promise.allSettled([lstat(from), lstat(to)]);
  const areFolders = [source, target].every(
    (it) => it.status === 'fulfilled' && it.value.isDirectory(),
  );
  if (!areFolders) return rename(from, to);
  for (const child of await readdir(from)) await moveInto(join(from, child), join(to, child));
}
