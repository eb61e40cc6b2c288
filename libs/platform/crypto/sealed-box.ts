import {
  createPrivateKey,
  createPublicKey,
  diffieHellman,
  generateKeyPairSync,
  randomBytes,
} from 'node:crypto';
import type { KeyObject } from 'node:crypto';
import { KEY_BYTES, Sealer } from './sealer.js';

const ENCODING = { type: 'spki', format: 'der' } as const;
const PUBLIC_KEY_BYTES = 44;
const DEFAULT_CONTEXT = 'parcel';
/** What comes before the 32 bytes of an X25519 key in PKCS #8. */
const PRIVATE_KEY_PREFIX = Buffer.from('302e020100300506032b656e04220420', 'hex');

const sharedSealer = (privateKey: KeyObject, key: Buffer) =>
  new Sealer(diffieHellman({ privateKey, publicKey: createPublicKey({ key, ...ENCODING }) }));

/** Seals a value so that only the holder of the `KeyPair` of `publicKey` can open it. */
export function sealFor(publicKey: string, value: unknown, context = DEFAULT_CONTEXT): Buffer {
  const sender = generateKeyPairSync('x25519');
  const sealed = sharedSealer(sender.privateKey, Buffer.from(publicKey, 'base64')).seal(
    value,
    context,
  );
  return Buffer.concat([sender.publicKey.export(ENCODING), sealed]);
}

export class KeyPair {
  readonly #privateKey: KeyObject;
  readonly publicKey: string;

  /** @param seed is 32 bytes, which give the same key pair in any process. */
  constructor(seed = randomBytes(KEY_BYTES) as Buffer) {
    const key = Buffer.concat([PRIVATE_KEY_PREFIX, seed]);
    this.#privateKey = createPrivateKey({ key, format: 'der', type: 'pkcs8' });
    this.publicKey = createPublicKey(this.#privateKey).export(ENCODING).toString('base64');
  }

  open(box: Buffer, context = DEFAULT_CONTEXT): unknown {
    const sealer = sharedSealer(this.#privateKey, box.subarray(0, PUBLIC_KEY_BYTES));
    return sealer.open(box.subarray(PUBLIC_KEY_BYTES), context);
  }
}
