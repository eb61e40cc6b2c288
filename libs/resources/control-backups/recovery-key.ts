import { randomBytes } from 'node:crypto';
import { KEY_BYTES, KeyPair } from '#platform';

/** A recovery key is the seed of a key pair. Servers are given only the pair's public key. */
export function newRecoveryKey() {
  const seed = randomBytes(KEY_BYTES);
  return { recoveryKey: `cyr_${seed.toString('hex')}`, publicKey: new KeyPair(seed).publicKey };
}

/** Returns undefined for a text that is not a recovery key. */
export function keyPairOf(recoveryKey: string): KeyPair | undefined {
  const seed = /^cyr_([\da-f]{64})$/.exec(recoveryKey.trim())?.[1];
  return seed ? new KeyPair(Buffer.from(seed, 'hex')) : undefined;
}
