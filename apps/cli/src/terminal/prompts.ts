import { printable } from '#client';
import { EXIT, Failure } from '../failure.js';

const ON_STDERR = { output: process.stderr };

export const canAsk = (): boolean => process.stdin.isTTY && process.stderr.isTTY;

export const ask = async (message: string): Promise<string> =>
  (await (await import('@inquirer/input')).default({ message }, ON_STDERR)).trim();

export const askHidden = async (message: string): Promise<string> =>
  (await import('@inquirer/password')).default({ message, mask: true }, ON_STDERR);

/** Rejects unless the user agrees, or has already agreed with `--yes`. */
export async function confirm(question: string, isAgreed?: boolean): Promise<void> {
  if (isAgreed) return;
  if (!canAsk()) throw new Failure(`${question} There is no terminal to ask at, so add --yes.`);
  if (/^y(es)?$/i.test(await ask(`${printable(question)} (y/N)`))) return;
  throw new Failure('Nothing was done.', EXIT.failed);
}
