import { readFileSync } from 'node:fs';
import { basename } from 'node:path';

/** The compiler does not copy scripts into `dist`, so they are read from the source folder. */
const SOURCE = new URL('../../../../libs/drivers/', import.meta.url);

/** Reads a script that a driver runs in a container or a server. @param path is within `libs/drivers`. */
export const readScript = (path: string): string => readFileSync(new URL(path, SOURCE), 'utf8');

/**
 * Reads a POSIX shell script, and returns a function that gives the command to run it with some
 * arguments. The script travels in the command itself, so the container needs no file.
 */
export function shellScript(path: string): (...args: (string | number)[]) => string[] {
  const text = readScript(path);
  return (...args) => ['/bin/sh', '-c', text, basename(path), ...args.map(String)];
}

/** The contents of a file that a shell script sources to get these variables. */
export const shellVariables = (variables: Record<string, string | number>): string =>
  Object.entries(variables)
    .map(([name, value]) => `${name}='${String(value).replaceAll("'", `'\\''`)}'\n`)
    .join('');
