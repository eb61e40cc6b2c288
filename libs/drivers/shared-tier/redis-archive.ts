// The format of a shared cache's snapshot: a signature, and then for each key a header of three
// numbers, the name and the value.
import { ByteReader } from './byte-reader.js';

const SIGNATURE = Buffer.from('cloudyard keys 1\n');
const HEADER_BYTES = 16;

export interface Entry {
  /** The key without its prefix, because a restored cache has a different prefix. */
  key: Buffer;
  /** The value as `DUMP` serializes it. */
  value: Buffer;
  /** 0 if the key never expires. */
  expiresAtMs: number;
}

export async function* pack(entries: AsyncIterable<Entry>): AsyncGenerator<Buffer> {
  yield SIGNATURE;
  for await (const { key, value, expiresAtMs } of entries) {
    const header = Buffer.alloc(HEADER_BYTES);
    header.writeUInt32BE(key.length, 0);
    header.writeUInt32BE(value.length, 4);
    header.writeDoubleBE(expiresAtMs, 8);
    yield* [header, key, value];
  }
}

export async function* unpack(chunks: AsyncIterable<Buffer>): AsyncGenerator<Entry> {
  const reader = new ByteReader(chunks);
  if (!(await reader.skip(SIGNATURE))) throw new Error("The snapshot's format is unknown.");
  while (await reader.has(1)) {
    const header = await reader.take(HEADER_BYTES);
    const key = await reader.take(header.readUInt32BE(0));
    const value = await reader.take(header.readUInt32BE(4));
    yield { key, value, expiresAtMs: header.readDoubleBE(8) };
  }
}
