import { BYTES_PER_MB } from '#platform';

export const MAX_UNPACKED_GB = 200;
const MAX_STATEMENT_MB = 128;

/** The dump cannot be loaded, however often that is tried. The message is for the tenant. */
export class DumpFault extends Error {}

export const faultAt = (line: number, fault: string): DumpFault =>
  new DumpFault(`Line ${line} of the dump ${fault}`);

export const cutShort = (sign: string): DumpFault =>
  new DumpFault(`The dump is cut short: ${sign}.`);

export function assertFitsInMemory(bytes: number): void {
  if (bytes <= MAX_STATEMENT_MB * BYTES_PER_MB) return;
  throw new DumpFault(`The dump has a statement or a row of more than ${MAX_STATEMENT_MB} MiB.`);
}
