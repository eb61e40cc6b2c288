import { readdirSync, statSync } from 'node:fs';
import { posix, resolve } from 'node:path';
import type { Folder } from '#stack-files';
import { MAX_TEXT_BYTES, readBytes, throwFileFailure } from '../files.js';

function statsOf(path: string) {
  try {
    return statSync(path, { throwIfNoEntry: false });
  } catch (error) {
    throwFileFailure(path, error);
  }
}

/** A link to a folder is listed as a file, and not followed. */
function* filesBelow(folder: string, parent = ''): Generator<string> {
  for (const entry of readdirSync(resolve(folder, parent), { withFileTypes: true })) {
    const path = posix.join(parent, entry.name);
    if (entry.isDirectory()) yield* filesBelow(folder, path);
    else yield path;
  }
}

/** The path `-` is standard input. */
export const folderAt = (root: string): Folder => ({
  async read(path) {
    const file = path === '-' ? path : resolve(root, path);
    return path === '-' || statsOf(file)?.isFile() ? readBytes(file, MAX_TEXT_BYTES) : undefined;
  },
  list(path, limit) {
    const folder = resolve(root, path);
    const files: string[] = [];
    try {
      for (const file of statsOf(folder)?.isDirectory() ? filesBelow(folder) : []) {
        if (files.push(file) >= limit) break;
      }
    } catch (error) {
      throwFileFailure(folder, error);
    }
    return Promise.resolve(files);
  },
});
