import { createReadStream } from 'node:fs';
import { decodeUnicode } from '#text';
import { Failure } from './failure.js';

export const MAX_TEXT_BYTES = 4 * 1024 * 1024;

const CAUSES: Record<string, string> = {
  ENOENT: 'there is no such file or folder',
  EISDIR: 'it is a folder',
  EACCES: 'permission is denied',
};

export function throwFileFailure(file: string, error: unknown): never {
  const { code, message } = error as NodeJS.ErrnoException;
  if (error instanceof Failure || code === undefined) throw error;
  throw new Failure(`${file} cannot be used: ${CAUSES[code] ?? message}.`);
}

/** @param file is standard input if it is `-`. */
export async function readBytes(file: string, maxBytes: number): Promise<Buffer<ArrayBuffer>> {
  const chunks: Buffer[] = [];
  let size = 0;
  try {
    for await (const chunk of file === '-' ? process.stdin : createReadStream(file)) {
      chunks.push(chunk as Buffer);
      size += (chunk as Buffer).length;
      if (size > maxBytes)
        throw new Failure(`${file} is over the limit of ${maxBytes / 2 ** 20} MiB.`);
    }
  } catch (error) {
    throwFileFailure(file, error);
  }
  return Buffer.concat(chunks);
}

export const readText = async (file: string): Promise<string> =>
  decodeUnicode(await readBytes(file, MAX_TEXT_BYTES), (fault) => new Failure(`${file} ${fault}`));
