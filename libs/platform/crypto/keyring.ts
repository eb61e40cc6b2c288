import type { OnApplicationBootstrap, OnModuleDestroy } from '@nestjs/common';
import { repeat } from '../concurrency/repeat.js';
import type { Database } from '../database/database.js';
import { Outage } from '../errors/errors.js';
import { log } from '../ops/log.js';
import { SECOND_MS } from '../units/time.js';
import { KeyHolder } from './key-holder.entity.js';
import { generationOf, RootKeys } from './root-keys.js';
import { KeyPair } from './sealed-box.js';
import { lockKeyring } from './stored-keyring.js';
import type { MasterKeys } from './stored-keyring.js';

export const KEYRING_POLL_MS = 2 * SECOND_MS;

/**
 * Seals the values that both roles read, with the root keys beneath the master key. It follows
 * rotations while running.
 */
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
      await keyring.heartbeat();
      return keyring;
    });
  }

  onApplicationBootstrap(): void {
    void repeat('keyring', { everyMs: KEYRING_POLL_MS, signal: this.stopped.signal }, async () => {
      await this.loadRotation();
      await this.heartbeat();
    });
  }

  onModuleDestroy(): void {
    this.stopped.abort();
  }

  /** A column that stores the result must be marked `@Resealed`. */
  seal(value: unknown, context: string): Buffer {
    return this.roots.seal(value, context);
  }

  /**
   * Seals a value that is not stored. Until the first rotation, a process of an earlier release can
   * open it too.
   */
  sealMessage(value: unknown, context: string): Buffer {
    return this.roots.seal(value, context, this.roots.latest === 1 ? 0 : undefined);
  }

  async open(sealed: Buffer, context: string): Promise<unknown> {
    await this.ensureGeneration(generationOf(sealed));
    return this.roots.open(sealed, context);
  }

  /**
   * A digest that never changes, so it can be looked up. It uses the first key, and so hides the
   * text only until that key leaks.
   */
  stableDigest(text: string): string {
    return this.roots.digest(text, 0);
  }

  /** A digest under the latest key. Compare it with `isDigestOf`. */
  digest(text: string): string {
    return `${this.roots.latest}.${this.roots.digest(text)}`;
  }

  async isDigestOf(digest: string, text: string): Promise<boolean> {
    const [hash, generation = '0'] = digest.split('.').reverse();
    await this.ensureGeneration(Number(generation));
    return this.roots.digest(text, Number(generation)) === hash;
  }

  /**
   * The root keys, for a backup. They open all that was stored before this call. The master key
   * would not do, since a running process does not learn the new one at a rotation.
   */
  async exportKeys(): Promise<readonly string[]> {
    await this.loadRotation();
    await this.ensureGeneration((await this.db.unscoped(KeyHolder).maximum('generation')) ?? 0);
    return this.roots.keys;
  }

  /**
   * A rotation hands out the new keyring in the transaction that creates it, so a generation in use
   * is always there to load.
   */
  private async ensureGeneration(generation: number): Promise<void> {
    if (generation > this.roots.latest) await this.loadRotation();
    if (generation <= this.roots.latest) return;
    throw new Outage('A server has missed a rotation of the master key, and must be restarted.');
  }

  private async loadRotation(): Promise<void> {
    const { publicKey } = this.keyPair;
    const holder = await this.db.unscoped(KeyHolder).findOneBy({ publicKey });
    if (!holder?.sealedKeyring) return;
    const keys = this.keyPair.open(holder.sealedKeyring) as string[];
    if (keys.length <= this.roots.keys.length) return;
    // Anyone can seal a box for this public key. Only someone who had the keyring can extend it.
    if (this.roots.keys.some((key, generation) => key !== keys[generation])) {
      throw new Error('A keyring was handed over that does not continue the one in use');
    }
    this.roots = new RootKeys(keys);
    log.info({ generation: this.roots.latest }, 'took up a rotation of the master key');
  }

  private async heartbeat(): Promise<void> {
    const { publicKey } = this.keyPair;
    await this.db.query(
      `INSERT INTO key_holders (public_key, proof, generation) VALUES ($1, $2, $3)
       ON CONFLICT (public_key) DO UPDATE SET generation = $3, seen_at = now()`,
      [publicKey, this.roots.digest(publicKey), this.roots.latest],
    );
  }
}
