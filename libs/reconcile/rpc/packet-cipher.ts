import { createCipheriv, createDecipheriv } from 'node:crypto';

const NONCE_BYTES = 12;
const TAG_BYTES = 16;

/**
 * Encrypts one direction of a stream with AES-256-GCM. The nonce counts the packets, so one that is lost,
 * repeated or out of order does not open.
 */
export class PacketCipher {
  private count = 0;

  constructor(
    private readonly key: Buffer,
    private readonly direction: number,
  ) {}

  seal(...parts: Buffer[]): Buffer {
    const cipher = createCipheriv('aes-256-gcm', this.key, this.nextNonce());
    return Buffer.concat([
      ...parts.map((part) => cipher.update(part)),
      cipher.final(),
      cipher.getAuthTag(),
    ]);
  }

  open(packet: Buffer): Buffer {
    const cipher = createDecipheriv('aes-256-gcm', this.key, this.nextNonce(), {
      authTagLength: TAG_BYTES,
    });
    cipher.setAuthTag(packet.subarray(-TAG_BYTES));
    return Buffer.concat([cipher.update(packet.subarray(0, -TAG_BYTES)), cipher.final()]);
  }

  private nextNonce(): Buffer {
    const nonce = Buffer.alloc(NONCE_BYTES, this.direction);
    nonce.writeUIntBE(this.count++, NONCE_BYTES - 6, 6);
    return nonce;
  }
}
