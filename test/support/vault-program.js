import { execFileSync } from 'node:child_process';
import { existsSync } from 'node:fs';
import { delimiter, join, resolve } from 'node:path';

const FETCHED = resolve('node_modules/.cache/cloudyard/vault');

const find = (program, ...more) =>
  [...more, ...process.env.PATH.split(delimiter)].map((it) => join(it, program)).find(existsSync);

/** The path of `vault`, if this machine has it. */
export const vaultProgram = () => find('vault', join(FETCHED, 'bin'));

/** Call this while there is a network. Without Vault, the tests that need it skip. */
export function fetchVault() {
  if (vaultProgram() || !find('micromamba')) return;
  try {
    const args = ['create', '-qy', '-p', FETCHED, '-c', 'conda-forge', 'vault=2'];
    execFileSync('micromamba', args, { stdio: 'inherit' });
  } catch (error) {
    console.error(`Vault could not be fetched, so its tests will skip: ${error.message}`);
  }
}
