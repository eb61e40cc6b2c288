import { createHash } from 'node:crypto';
import { Inject, Injectable } from '@nestjs/common';
import { SETTINGS } from '../config/settings.js';
import type { Settings } from '../config/settings.js';
import { invalidField, Outage, quote } from '../errors/errors.js';
import { log } from '../ops/log.js';
import { MINUTE_MS, SECOND_MS } from '../units/time.js';
import { KEY_BYTES } from './sealer.js';
import { Transit, TransitRefusal } from './transit.js';
import { encryptionContextOf } from './wrapped-key.entity.js';
import type { KeyOwner } from './wrapped-key.entity.js';

/** Calls are made inside transactions, which Postgres ends after 5 s of silence. */
const TIMEOUT_MS = 2 * SECOND_MS;
const RECHECK_MS = MINUTE_MS;
const UNUSED_MS = 5 * MINUTE_MS;
const MAX_CACHED = 10_000;
const KEY_NAME = /^\w([\w.-]*\w)?$/;

interface CachedKey {
  key: Buffer;
  checkedAtMs: number;
  usedAtMs: number;
}

/**
 * This hash is encrypted together with the data key, because not every type of Transit key accepts
 * associated data.
 */
const bindingOf = (owner: KeyOwner) =>
  createHash('sha256').update(encryptionContextOf(owner)).digest();

const invalidKeyId = (fault: string) => invalidField('kms_key_id', fault);

/** Wraps data keys with Transit keys, and decides which of those a tenant may name. */
@Injectable()
export class TransitKeys {
  private readonly transit?: Transit;
  /** A cache of unwrapped keys, least recently used first. */
  private readonly cache = new Map<string, CachedKey>();

  constructor(@Inject(SETTINGS) private readonly settings: Settings) {
    const { CLOUDYARD_VAULT_URL: url } = settings;
    if (url) this.transit = new Transit(url, settings);
  }

  /** The key that a `kms_key_id` names, by itself or as `vault:transit/NAME`. */
  nameOf(kmsKeyId: string): string {
    if (!kmsKeyId.startsWith('vault:')) return kmsKeyId;
    const prefixes = [`vault:${this.settings.CLOUDYARD_VAULT_MOUNT}/`, 'vault:transit/'];
    const prefix = prefixes.find((it) => kmsKeyId.startsWith(it));
    if (prefix) return kmsKeyId.slice(prefix.length);
    throw invalidKeyId(`must have the form vault:transit/NAME, not ${quote(kmsKeyId)}`);
  }

  async wrap(key: Buffer, owner: KeyOwner, name: string): Promise<string> {
    if (!this.transit) {
      throw invalidKeyId(`must be "master", not ${quote(name)}: no Vault or OpenBao is configured`);
    }
    this.assertMayName(owner.tenantId, name);
    const signal = AbortSignal.timeout(TIMEOUT_MS);
    try {
      // The key is described first, because `encrypt` would create a missing key if the token
      // allows that.
      const { supports_encryption: encrypts, derived } = await this.transit.describe(name, signal);
      if (!encrypts || derived) {
        throw invalidKeyId(`must name a key that encrypts without derivation, not ${quote(name)}`);
      }
      return await this.transit.encrypt(name, Buffer.concat([key, bindingOf(owner)]), signal);
    } catch (error) {
      if (!(error instanceof TransitRefusal)) throw error;
      if (error.status === 403) {
        throw new Outage(`The key provider denies Cloudyard's token the key ${quote(name)}.`);
      }
      if (error.status === 404) throw invalidKeyId(`names no key of the provider: ${quote(name)}`);
      throw invalidKeyId(`names a key that the provider will not use: ${error.message}`);
    }
  }

  /**
   * A key that is in use is cached, and rechecked in the background. So an outage of the provider
   * stops nothing that is running, and a refusal by the provider still takes effect.
   */
  async unwrap(ciphertext: string, owner: KeyOwner, name: string): Promise<Buffer> {
    const cacheKey = `${encryptionContextOf(owner)} ${ciphertext}`;
    const now = performance.now();
    for (const [oldest, { usedAtMs }] of this.cache) {
      if (now - usedAtMs < UNUSED_MS && this.cache.size < MAX_CACHED) break;
      this.cache.delete(oldest);
    }
    const decrypt = () => this.decrypt(ciphertext, owner, name);
    const known = this.cache.get(cacheKey) ?? { key: await decrypt(), checkedAtMs: now };
    const isDue = now - known.checkedAtMs > RECHECK_MS;
    const checkedAtMs = isDue ? now : known.checkedAtMs;
    this.cache.delete(cacheKey);
    this.cache.set(cacheKey, { key: known.key, checkedAtMs, usedAtMs: now });
    if (isDue) {
      decrypt().catch((err: unknown) => {
        if (err instanceof Outage && err.cause instanceof TransitRefusal) {
          this.cache.delete(cacheKey);
        }
        log.warn({ err, resource_id: owner.id }, 'a data key could not be checked');
      });
    }
    return known.key;
  }

  private async decrypt(ciphertext: string, owner: KeyOwner, name: string): Promise<Buffer> {
    if (!this.transit) {
      throw new Outage(`The key ${quote(name)} needs a Vault or OpenBao, and none is configured.`);
    }
    const signal = AbortSignal.timeout(TIMEOUT_MS);
    const plain = await this.transit.decrypt(name, ciphertext, signal).catch((cause: unknown) => {
      if (!(cause instanceof TransitRefusal)) throw cause;
      const message = `The key provider will not decrypt with ${quote(name)}: ${cause.message}.`;
      throw new Outage(message, { cause });
    });
    if (!plain.subarray(KEY_BYTES).equals(bindingOf(owner))) {
      throw new Error(`The data key stored for ${owner.id} belongs to another row`);
    }
    return plain.subarray(0, KEY_BYTES);
  }

  /** This check does not ask the provider, so nobody learns which keys other tenants have. */
  private assertMayName(tenantId: string, name: string): void {
    const shared = this.settings.CLOUDYARD_VAULT_SHARED_KEYS;
    if (KEY_NAME.test(name) && (name.startsWith(`${tenantId}-`) || shared.includes(name))) return;
    const choices = ['master', ...shared].map(quote).join(', ');
    throw invalidKeyId(
      `must be ${choices} or a Transit key whose name starts with "${tenantId}-", not ${quote(name)}`,
    );
  }
}
