import { existsSync, readdirSync, rmSync, writeFileSync } from 'node:fs';
import { BootError } from '#platform';
import { readCliScript } from '../scripts.js';
import { findProgram, isRoot, run } from './programs.js';
import { logProgress } from './progress-log.js';

const POLICY = '/usr/sbin/policy-rc.d';
const UNITS = '/lib/systemd/system';

export const canInstall = (): boolean => isRoot() && findProgram('apt-get') !== undefined;

/** @param packages maps each program that is needed to its Debian package. */
export async function ensurePrograms(packages: Record<string, string>): Promise<void> {
  const missing = Object.entries(packages).filter(([program]) => !findProgram(program));
  await installPackages(missing.map(([, name]) => name));
}

/**
 * Installs packages when run as root on Debian or Ubuntu. Elsewhere it rejects with the command to
 * run.
 */
export async function installPackages(names: string[]): Promise<void> {
  if (names.length === 0) return;
  if (!canInstall())
    throw new BootError(`Please install ${names.join(', ')}:\n  ${installCommandOf(names)}`);

  logProgress(`Installing ${names.join(', ')} with apt-get; no service is started or enabled`);
  const unitsBefore = units();
  const hasPolicy = existsSync(POLICY);
  if (!hasPolicy) writeFileSync(POLICY, readCliScript('policy-rc.d.sh'), { mode: 0o755 });
  try {
    // One unreachable source fails the update, but need not fail the install.
    await run(['apt-get', 'update']).catch((error: unknown) => logProgress(String(error)));
    const options = [
      '--yes',
      '--no-install-recommends',
      '--no-remove',
      '-oDPkg::Lock::Timeout=300',
    ];
    await run(['apt-get', 'install', ...options, ...names], {
      env: { DEBIAN_FRONTEND: 'noninteractive' },
    });
  } finally {
    if (!hasPolicy) rmSync(POLICY);
  }
  const added = units().filter((unit) => !unitsBefore.includes(unit));
  if (added.length > 0 && findProgram('systemctl')) await run(['systemctl', 'disable', ...added]);
}

const units = () =>
  existsSync(UNITS)
    ? readdirSync(UNITS).filter((unit) => /[^@]\.(service|socket)$/.test(unit))
    : [];

/** The command with which this system installs what these Debian packages hold. */
export function installCommandOf(names: string[]): string {
  if (findProgram('apt-get')) return `sudo apt-get install ${names.join(' ')}`;
  const plain = names.map((name) => name.replace(/-server$|\.io$/, ''));
  if (process.platform === 'darwin') return `brew install ${plain.join(' ')}`;
  if (findProgram('pacman')) return `sudo pacman -S ${plain.join(' ')}`;
  const fedora = plain.map((name) => (name === 'postgresql' ? 'postgresql-server' : name));
  return `sudo dnf install ${fedora.join(' ')}`;
}
