import { randomBytes } from 'node:crypto';
import { readdirSync } from 'node:fs';
import { buffer } from 'node:stream/consumers';
import { BlobStore, log } from '#platform';
import { DirectoryBucket } from '#dist/libs/platform/blobs/directory-bucket.js';
import { S3Bucket } from '#dist/libs/platform/blobs/s3-bucket.js';
import { scratch, times } from '../support/index.js';
import { sha256, startS3 } from '../support/objects.js';

log.level = 'error';

test('a worker that is frozen as it clears a folder removes nothing that the next one has stored', async () => {
  const store = new BlobStore(new DirectoryBucket(scratch().path));
  const [stale, kept] = await times(2, () => store.write('wal', [Buffer.from('old')]));
  let later;
  await store.clear('wal', async () => {
    later = await store.write('wal', [Buffer.from('new')]);
    return [kept];
  });
  expect(String(await buffer(store.read(later)))).toBe('new');
  expect(String(await buffer(store.read(kept)))).toBe('old');
  await expect(buffer(store.read(stale))).rejects.toThrow('is missing');
});

test('a write that fails leaves nothing in the store', async () => {
  const { path } = scratch();
  function* failing() {
    yield Buffer.alloc(20_000_000);
    throw new Error('The source broke.');
  }
  const store = new BlobStore(new DirectoryBucket(path));
  await expect(store.write('wal', failing())).rejects.toThrow('The source broke.');
  expect(readdirSync(path)).not.toContain('wal');
});

test('readers that stall hold up no other use of an S3 store, and later get all of their bytes', async () => {
  const s3 = await startS3(scratch().path);
  try {
    const store = new BlobStore(new S3Bucket(s3.env.CLOUDYARD_BLOB_STORE, s3.env));
    const bytes = randomBytes(500_000);
    const blob = await store.write('objects', [bytes]);
    const stalled = await times(150, async (n) => {
      const rest = store.read(blob, { start: n % 2, end: bytes.length });
      return { rest, first: (await rest.next()).value };
    });
    const backup = await store.write('wal', [bytes]);
    expect(sha256(await buffer(store.read(backup)))).toBe(sha256(bytes));
    for (const [n, { first, rest }] of stalled.entries()) {
      expect(sha256(Buffer.concat([first, await buffer(rest)]))).toBe(
        sha256(bytes.subarray(n % 2)),
      );
    }
  } finally {
    await s3.close();
  }
});
