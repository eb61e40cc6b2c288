import { decryptStream, encryptStream } from './sealed-stream.js';
import { deriveKey, Sealer } from './sealer.js';

/** The data key of one row. The plaintext key exists only in a server's memory. */
export class DataKey extends Sealer {
  readonly #key: Buffer;

  constructor(key: Buffer) {
    super(key);
    this.#key = key;
  }

  encrypt(chunks: AsyncIterable<Buffer>): AsyncIterable<Buffer> {
    return encryptStream(this.#key, chunks);
  }

  /**
   * Yields only authenticated data. The data is complete only if the stream ends without a
   * `DamagedBlob`.
   */
  decrypt(chunks: AsyncIterable<Buffer>): AsyncIterable<Buffer> {
    return decryptStream(this.#key, chunks);
  }

  /**
   * Derives a key for another cipher, such as the kernel's. The derived key reveals nothing about
   * this one.
   */
  derive(purpose: string, bytes: number): Buffer {
    return deriveKey(this.#key, `derived ${purpose}`, bytes);
  }
}
