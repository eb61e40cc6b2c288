// All the keys under one prefix.
import type { Redis } from 'ioredis';
import { BYTES_PER_MB } from '#platform';
import type { Entry } from './redis-archive.js';
import { sizesOf } from './redis-usage.js';

const BATCH_KEYS = 500;
const BATCH_BYTES = 4 * BYTES_PER_MB;
const NO_SUCH_KEY = -2;

/** Each batch goes in one round trip, and is small enough to be held in memory. */
async function* inBatches<T>(items: AsyncIterable<T> | T[], bytesOf: (item: T) => number) {
  const batch: T[] = [];
  let bytes = 0;
  for await (const item of items) {
    bytes += bytesOf(item);
    if (batch.push(item) < BATCH_KEYS && bytes < BATCH_BYTES) continue;
    yield batch.splice(0);
    bytes = 0;
  }
  yield batch;
}

/** A key may come twice, and one that is made meanwhile may not come. */
export async function* scan(redis: Redis, prefix: string): AsyncGenerator<Buffer[]> {
  let cursor = '0';
  do {
    const [next, keys] = await redis.scanBuffer(cursor, 'MATCH', `${prefix}*`, 'COUNT', BATCH_KEYS);
    if (keys.length > 0) yield keys;
    cursor = next.toString();
  } while (cursor !== '0');
}

export async function* readAll(redis: Redis, prefix: string): AsyncGenerator<Entry> {
  const read = async ({ key }: { key: Buffer }): Promise<Entry[]> => {
    const [value, expiry] = await Promise.all([redis.dumpBuffer(key), redis.pexpiretime(key)]);
    if ((value as Buffer | null) === null || expiry === NO_SUCH_KEY) return [];
    return [{ key: key.subarray(prefix.length), value, expiresAtMs: Math.max(expiry, 0) }];
  };
  for await (const keys of scan(redis, prefix)) {
    const sizes = await sizesOf(redis, keys);
    const weighed = keys.map((key, n) => ({ key, bytes: sizes[n] ?? 0 }));
    for await (const batch of inBatches(weighed, (it) => it.bytes)) {
      yield* (await Promise.all(batch.map(read))).flat();
    }
  }
}

export async function writeAll(redis: Redis, prefix: string, entries: AsyncIterable<Entry>) {
  const start = Buffer.from(prefix);
  const write = ({ key, value, expiresAtMs }: Entry) =>
    redis.restore(Buffer.concat([start, key]), expiresAtMs, value, 'REPLACE', 'ABSTTL');
  for await (const batch of inBatches(entries, ({ value }) => value.length)) {
    await Promise.all(batch.map(write));
  }
}

export async function unlinkAll(redis: Redis, prefix: string): Promise<void> {
  for await (const keys of scan(redis, prefix)) await redis.unlink(keys);
}
