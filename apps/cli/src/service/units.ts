import { delimiter, dirname } from 'node:path';
import { fileURLToPath } from 'node:url';
import { findProgram } from '../local/programs.js';
import { readCliScript } from '../scripts.js';

export const CONTROL_UNIT = 'cloudyard.service';
export const SHARED_UNIT = 'cloudyard-shared.service';
export const UNITS = [CONTROL_UNIT, SHARED_UNIT];

const SYSTEM_PATH = ['/usr/local/sbin', '/usr/local/bin', '/usr/sbin', '/usr/bin', '/sbin', '/bin'];

/** What the units' templates refer to. The service runs this very copy of Cloudyard. */
export function unitPathsOf(data: string) {
  // These may come from outside the system's folders, as conda-forge's packages do.
  const programs = ['initdb', 'redis-server'].flatMap((name) => findProgram(name) ?? []);
  return {
    data,
    node: process.execPath,
    command: fileURLToPath(new URL('../main.js', import.meta.url)),
    path: [...new Set([...SYSTEM_PATH, ...programs.map(dirname)])].join(delimiter),
  };
}

/** systemd gives these characters a meaning, even between quotes. */
export const fitsInUnit = (path: string): boolean => !/["'\\$%\p{Cc}]/u.test(path);

export function unitTextOf(unit: string, data: string): string {
  return Object.entries(unitPathsOf(data)).reduce(
    (text, [name, path]) => text.replaceAll(`{{${name}}}`, path),
    readCliScript(unit),
  );
}

/** The data folder that an installed unit names. */
export const dataPathIn = (unitText: string): string | undefined =>
  /"CLOUDYARD_DATA=([^"]+)"/.exec(unitText)?.[1];
