import { createHash } from 'node:crypto';
import { crc32 } from 'node:zlib';

/** The algorithms as S3's headers spell them, after `x-amz-checksum-`. */
export const ALGORITHMS = ['crc32', 'crc32c', 'crc64nvme', 'sha1', 'sha256'] as const;
export type Algorithm = (typeof ALGORITHMS)[number];

export interface Checksum {
  algorithm: Algorithm;
  /** In base64. */
  value: string;
}

interface Hasher {
  update(bytes: Buffer): unknown;
  digest(): Buffer;
}

/** The polynomials of CRC-32C and CRC-64/NVME, both in reversed bit order. */
const CASTAGNOLI = 0x82f63b78;
const NVME = '9a6c9329ac4bc9b5';

export async function createHasher(algorithm: Algorithm): Promise<Hasher> {
  if (algorithm === 'sha1' || algorithm === 'sha256') return createHash(algorithm);
  if (algorithm === 'crc32') {
    let sum = 0;
    return {
      update: (bytes) => (sum = crc32(bytes, sum)),
      digest: () => Buffer.from(sum.toString(16).padStart(8, '0'), 'hex'),
    };
  }
  const { createCRC32, createCRC64 } = await import('hash-wasm');
  const crc = await (algorithm === 'crc32c' ? createCRC32(CASTAGNOLI) : createCRC64(NVME));
  crc.init();
  return { update: (bytes) => crc.update(bytes), digest: () => Buffer.from(crc.digest('binary')) };
}

export async function checksumOf(
  algorithm: Algorithm,
  bytes: AsyncIterable<Buffer> | Iterable<Buffer>,
): Promise<Buffer> {
  const hasher = await createHasher(algorithm);
  for await (const chunk of bytes) hasher.update(chunk);
  return hasher.digest();
}
