import { KeyPair } from './sealed-box.js';
import { deriveKey, Sealer } from './sealer.js';

/** Seals what the api role must never read. It can be injected only on a worker. */
export class WorkerKey extends Sealer {
  /**
   * The api seals values for this key pair when it receives them and must not be able to read them
   * again.
   */
  readonly keyPair: KeyPair;

  constructor(key: Buffer) {
    super(key);
    this.keyPair = new KeyPair(deriveKey(key, 'mailbox'));
  }
}
