import type { Stats } from 'node:fs';
import { existsSync } from 'node:fs';
import { lstat, readdir } from 'node:fs/promises';
import { join, posix } from 'node:path';
import dockerignore from '@balena/dockerignore';
import { Failure } from '../failure.js';
import { readText } from '../files.js';

const IGNORE_FILE = '.dockerignore';
const DEFAULT_DOCKERFILES = ['Dockerfile', 'dockerfile', 'Containerfile'];

export interface ContextFile {
  /** Relative to the folder, with forward slashes. */
  path: string;
  stats: Stats;
}

/** Docker prefers an ignore file that is named after the Dockerfile. */
async function patternsOf(folder: string, ignoreFiles: string[]): Promise<string[]> {
  const file = ignoreFiles.map((name) => join(folder, name)).find((path) => existsSync(path));
  if (!file) return ['.git'];
  return (await readText(file)).split(/\r\n?|\n/).map((line) => line.trim());
}

/** Whether an exception such as `!logs/keep` could match something inside an ignored folder. */
function mayMatchInside(exception: string, folder: string): boolean {
  const fixed = posix.normalize(exception.slice(1).trim()).replace(/^\//, '');
  const start = fixed.replace(/[*?[\\].*/, '');
  return start.startsWith(`${folder}/`) || (start !== fixed && `${folder}/`.startsWith(start));
}

/** Lists what a folder's context holds, in an order that is the same on every machine. */
export async function* contextFilesOf(folder: string, dockerfile?: string) {
  const named = dockerfile && posix.normalize(dockerfile.replaceAll('\\', '/'));
  if (named && /^(\/|\.\.\/|\w:)/.test(named)) {
    throw new Failure(`The Dockerfile ${dockerfile} must be a relative path inside ${folder}.`);
  }
  const dockerfiles = named ? [named] : DEFAULT_DOCKERFILES;
  const ignoreFiles = [...dockerfiles.map((name) => name + IGNORE_FILE), IGNORE_FILE];
  const always = [...dockerfiles, ...ignoreFiles];
  const patterns = await patternsOf(folder, ignoreFiles);
  const exceptions = [
    ...patterns.filter((it) => it.startsWith('!')),
    ...always.map((it) => `!${it}`),
  ];
  const rules = dockerignore.default({ ignorecase: false }).add(patterns);

  async function* walk(parent: string): AsyncGenerator<ContextFile> {
    for (const name of (await readdir(join(folder, parent))).sort()) {
      const path = posix.join(parent, name);
      const isIncluded = always.includes(path) || !rules.ignores(path);
      if (!isIncluded && !exceptions.some((it) => mayMatchInside(it, path))) continue;
      const stats = await lstat(join(folder, path));
      // A socket or a pipe is left out, as Docker leaves it out.
      const canPack = stats.isFile() || stats.isDirectory() || stats.isSymbolicLink();
      if (isIncluded && canPack) yield { path, stats };
      if (stats.isDirectory()) yield* walk(path);
    }
  }
  yield* walk('');
}
