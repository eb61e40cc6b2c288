import { execFile } from 'node:child_process';
import type { ExecFileOptions } from 'node:child_process';
import { existsSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import { BootError } from '#platform';

const LINES_QUOTED = 12;

export const isRoot = (): boolean => process.getuid?.() === 0;

/** Daemons live in the sbin folders, which PATH often lacks. */
export const searchPath = (): string =>
  [process.env.PATH, '/usr/local/sbin', '/usr/sbin', '/sbin'].join(delimiter);

export const findProgram = (name: string): string | undefined =>
  searchPath()
    .split(delimiter)
    .map((folder) => join(folder, name))
    .find((path) => existsSync(path));

export const lastLines = (text: string): string =>
  text.trim().split('\n').slice(-LINES_QUOTED).join('\n').replace(/^/gm, '  ');

/** Resolves to the program's stdout. A failure quotes the last lines of its stderr. */
export function run([program = '', ...args]: string[], options: ExecFileOptions = {}) {
  const env = { ...process.env, PATH: searchPath(), ...options.env };
  const settings = { ...options, env, encoding: 'utf8', maxBuffer: Infinity } as const;
  return new Promise<string>((resolve, reject) => {
    execFile(program, args, settings, (error, stdout, stderr) => {
      if (!error) resolve(stdout);
      else reject(new BootError(`${program} failed:\n${lastLines(stderr || error.message)}`));
    });
  });
}
