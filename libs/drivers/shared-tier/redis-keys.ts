// Reads, writes and deletes all the keys under one prefix.
import type { Redis } from 'ioredis';
import { BYTES_PER_MB } from '#platform';
import type { Digests } from './digests.js';
import type { Entry } from './redis-archive.js';
import { addKey, evalChecksums } from './redis-digests.js';
import type { Checksum } from './redis-digests.js';
import { sizesOf } from './redis-usage.js';

const BATCH_KEYS = 500;
const BATCH_BYTES = 4 * BYTES_PER_MB;
/** Redis accepts no longer argument, so `RESTORE` would refuse a larger value. */
const MAX_VALUE_MB = 512;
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
  if (batch.length > 0) yield batch;
}

/** A key may be yielded twice, and a key that is created during the scan may be missed. */
export async function* scan(redis: Redis, prefix: string): AsyncGenerator<Buffer[]> {
  let cursor = '0';
  do {
    const [next, keys] = await redis.scanBuffer(cursor, 'MATCH', `${prefix}*`, 'COUNT', BATCH_KEYS);
    if (keys.length > 0) yield keys;
    cursor = next.toString();
  } while (cursor !== '0');
}

/** The reads share a transaction, so that each checksum matches the value that was read. */
async function readBatch(redis: Redis, keys: Buffer[]) {
  const transaction = redis.multi().eval(...evalChecksums(keys));
  for (const key of keys) transaction.dumpBuffer(key).pexpiretime(key);
  const answers = ((await transaction.exec()) ?? []).map(([error, answer]) => {
    if (error) throw error;
    return answer;
  });
  const checksums = answers.shift() as Checksum[];
  return keys.flatMap((key, n) => {
    const [value, expiry] = answers.slice(2 * n, 2 * n + 2) as [Buffer | null, number];
    const checksum = checksums[n];
    if (!value || !checksum || expiry === NO_SUCH_KEY) return [];
    return { key, value, expiresAtMs: Math.max(expiry, 0), checksum };
  });
}

/** Yields every key under `prefix`, and adds each one to `digests`. */
export async function* readAll(
  redis: Redis,
  prefix: string,
  digests: Digests,
): AsyncGenerator<Entry> {
  for await (const keys of scan(redis, prefix)) {
    const sizes = await sizesOf(redis, keys);
    const sized = keys.map((key, n) => ({ key, bytes: sizes[n] ?? 0 }));
    for await (const batch of inBatches(sized, (it) => it.bytes)) {
      const found = await readBatch(
        redis,
        batch.map(({ key }) => key),
      );
      for (const { key, checksum, ...rest } of found) {
        if (rest.value.length > MAX_VALUE_MB * BYTES_PER_MB) {
          throw new Error(`A key holds more than ${MAX_VALUE_MB} MB, which Redis cannot restore.`);
        }
        const entry = { ...rest, key: key.subarray(prefix.length) };
        addKey(digests, entry, checksum);
        yield entry;
      }
    }
  }
}

/**
 * Verifies a snapshot with little of the server's memory, by restoring, reading back and deleting
 * one batch at a time. The keys get numbers as names and no expiry, because a key may occur twice
 * or may have expired by now.
 */
export async function verifyAll(
  admin: Redis,
  agent: Redis,
  prefix: string,
  entries: AsyncIterable<Entry>,
) {
  const digests: Digests = {};
  for await (const batch of inBatches(entries, ({ value }) => value.length)) {
    await Promise.all(batch.map(({ value }, n) => agent.restore(`${prefix}${n}`, 0, value)));
    const keys = batch.map((_, n) => `${prefix}${n}`);
    const checksums = (await admin.eval(...evalChecksums(keys))) as Checksum[];
    for (const [n, entry] of batch.entries()) addKey(digests, entry, checksums[n] ?? ['none', '']);
    await admin.unlink(keys);
  }
  return digests;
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
