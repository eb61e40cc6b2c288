import { randomBytes } from 'node:crypto';
import { buffer } from 'node:stream/consumers';
import { DamagedBlob, DataKey } from '#platform';

const HEADER = 33;
const FRAME = 256 * 1024;
const TAG = 16;
const key = new DataKey(randomBytes(32));

async function* inChunks(bytes, size = 100_003) {
  for (let at = 0; at < bytes.length; at += size) yield bytes.subarray(at, at + size);
}
const encrypt = (bytes) => buffer(key.encrypt(inChunks(bytes)));
const decrypt = (bytes, by = key) => buffer(by.decrypt(inChunks(bytes, 70_001)));

test('a stream of any length comes back as it was, and never encrypts the same way twice', async () => {
  for (const length of [0, 1, FRAME - 1, FRAME, FRAME + 1, 3 * FRAME]) {
    const plain = randomBytes(length);
    const sealed = await encrypt(plain);
    expect((await decrypt(sealed)).equals(plain)).toBe(true);
    expect(sealed.subarray(HEADER).equals((await encrypt(plain)).subarray(HEADER))).toBe(false);
  }
});

test('a stream that was cut, changed, reordered or extended is damaged', async () => {
  const sealed = await encrypt(randomBytes(2 * FRAME + 5));
  const edge = (frames) => HEADER + frames * (FRAME + TAG);
  const frame = (number) => sealed.subarray(edge(number), edge(number + 1));
  const flipped = (at) => Buffer.from(sealed).fill(sealed[at] ^ 1, at, at + 1);
  const spoiled = [
    ...[0, 5, edge(0), edge(1), edge(1) + 100, edge(2), -1].map((end) => sealed.subarray(0, end)),
    ...[0, 1, edge(1), sealed.length - 1].map(flipped),
    Buffer.concat([sealed.subarray(0, HEADER), frame(1), frame(0), frame(2)]),
    Buffer.concat([sealed, Buffer.of(0)]),
  ];
  for (const bytes of spoiled) await expect(decrypt(bytes)).rejects.toThrow(DamagedBlob);
  await expect(decrypt(sealed, new DataKey(randomBytes(32)))).rejects.toThrow(DamagedBlob);
});
