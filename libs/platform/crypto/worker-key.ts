import { KeyPair } from './sealed-box.js';
import { deriveKey, Sealer } from './sealer.js';

/** Seals what the api role must never read. It can be injected only on a worker. */
export class WorkerKey extends Sealer {
  /** For what the api is given and must not be able to read again. */
  readonly keyPair: KeyPair;

  constructor(key: Buffer) {
    super(key);
    this.keyPair = new KeyPair(deriveKey(key, 'mailbox'));
  }
}
