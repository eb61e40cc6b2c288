import type { OnApplicationBootstrap, OnModuleDestroy } from '@nestjs/common';
import type { Database } from '../database/database.js';
import { Outage } from '../errors/errors.js';
import { log } from '../ops/log.js';
import { repeat } from '../ops/shutdown.js';
import { SECOND_MS } from '../units/time.js';
import { KeyHolder } from './key-holder.entity.js';
import { KeyPair } from './sealed-box.js';
import { generationOf, RootKeys } from './root-keys.js';
import { lockKeyring } from './stored-keyring.js';
import type { MasterKeys } from './stored-keyring.js';

export const KEYRING_POLL_MS = 2 * SECOND_MS;

/** Seals what both roles read, with the keys beneath the master key. It follows rotations. */
export class Keyring implements OnApplicationBootstrap, OnModuleDestroy {
  private readonly stopped = new AbortController();

  private constructor(
    private readonly db: Database,
    private readonly keyPair: KeyPair,
    private roots: RootKeys,
  ) {}

  static open(db: Database, settings: MasterKeys): Promise<Keyring> {
    return db.transaction(async () => {
      const { roots } = await lockKeyring(db, settings);
      const keyring = new Keyring(db, new KeyPair(), roots);
      await keyring.report();
      return keyring;
    });
  }

  onApplicationBootstrap(): void {
    void repeat('keyring', { everyMs: KEYRING_POLL_MS, signal: this.stopped.signal }, async () => {
      await this.collect();
      await this.report();
    });
  }

  onModuleDestroy(): void {
    this.stopped.abort();
  }

  /** A column that holds the result is marked `@Resealed`. */
  seal(value: unknown, place: string): Buffer {
    return this.roots.seal(value, place);
  }

  /** For what is not stored. Until the first rotation, a process of an earlier release opens it too. */
  sealMessage(value: unknown, place: string): Buffer {
    return this.roots.seal(value, place, this.roots.latest === 1 ? 0 : undefined);
  }

  async open(sealed: Buffer, place: string): Promise<unknown> {
    await this.reach(generationOf(sealed));
    return this.roots.open(sealed, place);
  }

  /** The same for ever, so it can be looked up. It hides the text only until the first key leaks. */
  lastingDigest(text: string): string {
    return this.roots.digest(text, 0);
  }

  /** To be compared by `isDigestOf`. */
  digest(text: string): string {
    return `${this.roots.latest}.${this.roots.digest(text)}`;
  }

  async isDigestOf(digest: string, text: string): Promise<boolean> {
    const [hash, generation = '0'] = digest.split('.').reverse();
    await this.reach(Number(generation));
    return this.roots.digest(text, Number(generation)) === hash;
  }

  /** A rotation hands out the keyring in the transaction that makes it, so it is there to collect. */
  private async reach(generation: number): Promise<void> {
    if (generation > this.roots.latest) await this.collect();
    if (generation <= this.roots.latest) return;
    throw new Outage('A server has missed a rotation of the master key, and must be restarted.');
  }

  private async collect(): Promise<void> {
    const { publicKey } = this.keyPair;
    const holder = await this.db.unscoped(KeyHolder).findOneBy({ publicKey });
    if (!holder?.parcel) return;
    const keys = this.keyPair.open(holder.parcel) as string[];
    if (keys.length <= this.roots.keys.length) return;
    // Anyone can address a parcel. Only one who had the keyring can continue it.
    if (this.roots.keys.some((key, generation) => key !== keys[generation])) {
      throw new Error('A keyring was handed over that does not continue the one in use');
    }
    this.roots = new RootKeys(keys);
    log.info({ generation: this.roots.latest }, 'took up a rotation of the master key');
  }

  private async report(): Promise<void> {
    const { publicKey } = this.keyPair;
    await this.db.query(
      `INSERT INTO key_holders (public_key, proof, generation) VALUES ($1, $2, $3)
       ON CONFLICT (public_key) DO UPDATE SET generation = $3, seen_at = now()`,
      [publicKey, this.roots.digest(publicKey), this.roots.latest],
    );
  }
}
