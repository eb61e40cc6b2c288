import { createCipheriv, createDecipheriv, createHmac, hkdfSync, randomBytes } from 'node:crypto';

const FORMAT = 1;
const NONCE_BYTES = 12;
const TAG_BYTES = 16;

export const KEY_BYTES = 32;

export const deriveKey = (key: Buffer, purpose: string, bytes = KEY_BYTES): Buffer =>
  Buffer.from(hkdfSync('sha256', key, '', `cloudyard ${purpose}`, bytes));

/** AES-256-GCM. A sealed value is: format byte, nonce, tag, ciphertext. */
export class Sealer {
  private readonly cipherKey: Buffer;
  private readonly digestKey: Buffer;

  constructor(key: Buffer) {
    this.cipherKey = deriveKey(key, 'seal');
    this.digestKey = deriveKey(key, 'digest');
  }

  /**
   * @param context names where the value is stored. It is the associated data, so a value that is
   * copied elsewhere does not open.
   */
  seal(value: unknown, context: string): Buffer {
    const nonce = randomBytes(NONCE_BYTES);
    const cipher = createCipheriv('aes-256-gcm', this.cipherKey, nonce).setAAD(
      Buffer.from(context),
    );
    const body = Buffer.concat([cipher.update(JSON.stringify(value)), cipher.final()]);
    return Buffer.concat([Buffer.of(FORMAT), nonce, cipher.getAuthTag(), body]);
  }

  open(sealed: Buffer, context: string): unknown {
    if (sealed[0] !== FORMAT)
      throw new Error(`The sealed value of ${context} has an unknown format`);
    const tagAt = 1 + NONCE_BYTES;
    const cipher = createDecipheriv('aes-256-gcm', this.cipherKey, sealed.subarray(1, tagAt), {
      authTagLength: TAG_BYTES,
    });
    cipher.setAAD(Buffer.from(context)).setAuthTag(sealed.subarray(tagAt, tagAt + TAG_BYTES));
    const body = sealed.subarray(tagAt + TAG_BYTES);
    return JSON.parse(Buffer.concat([cipher.update(body), cipher.final()]).toString());
  }

  /** An HMAC, so that texts can be compared but a reader of the database cannot guess them. */
  digest(text: string): string {
    return createHmac('sha256', this.digestKey).update(text).digest('base64url');
  }
}

/** Seals the `Keyring`, and nothing else. */
export class MasterKey extends Sealer {}
