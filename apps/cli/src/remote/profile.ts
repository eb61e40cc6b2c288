import { mkdirSync, readFileSync, renameSync, writeFileSync } from 'node:fs';
import { homedir } from 'node:os';
import { dirname, join } from 'node:path';
import { throwFileFailure } from '../files.js';
import { Failure } from '../failure.js';

/** What `login` keeps. */
export interface Profile {
  server?: string;
  key?: string;
  /** Set if `login` created the key, in which case `logout` revokes it. */
  keyId?: string;
  tenantId?: string;
}

export const profilePath = (): string =>
  join(
    process.env.XDG_CONFIG_HOME?.trim() || join(homedir(), '.config'),
    'cloudyard',
    'login.json',
  );

export function readProfile(): Profile {
  const path = profilePath();
  try {
    return { ...(JSON.parse(readFileSync(path, 'utf8').trim()) as Profile) };
  } catch (error) {
    if ((error as NodeJS.ErrnoException).code === 'ENOENT') return {};
    if (!(error instanceof SyntaxError)) throwFileFailure(path, error);
    throw new Failure(`${path} is not valid JSON. Delete it, and run "cloudyard login".`);
  }
}

export function writeProfile(profile: Profile): void {
  const path = profilePath();
  try {
    mkdirSync(dirname(path), { recursive: true, mode: 0o700 });
    writeFileSync(`${path}.${process.pid}`, `${JSON.stringify(profile, null, 2)}\n`, {
      mode: 0o600,
    });
    renameSync(`${path}.${process.pid}`, path);
  } catch (error) {
    throwFileFailure(path, error);
  }
}
