import { createHash } from 'node:crypto';
import { Inject, Injectable } from '@nestjs/common';
import { SETTINGS } from '../config/settings.js';
import type { Settings } from '../config/settings.js';
import { invalidField, Outage, quote } from '../errors/errors.js';
import { log } from '../ops/log.js';
import { MINUTE_MS, SECOND_MS } from '../units/time.js';
import { KEY_BYTES } from './sealer.js';
import { Transit, TransitRefusal } from './transit.js';
import { placeOf } from './wrapped-key.entity.js';
import type { KeyOwner } from './wrapped-key.entity.js';

/** Calls are made inside transactions, which Postgres ends after 5 s of silence. */
const TIMEOUT_MS = 2 * SECOND_MS;
const RECHECK_MS = MINUTE_MS;
const UNUSED_MS = 5 * MINUTE_MS;
const MAX_REMEMBERED = 10_000;
const KEY_NAME = /^\w([\w.-]*\w)?$/;

interface Remembered {
  key: Buffer;
  checkedAtMs: number;
  usedAtMs: number;
}

/** Wrapped with the key, since not every kind of Transit key takes associated data. */
const bindingOf = (owner: KeyOwner) => createHash('sha256').update(placeOf(owner)).digest();

const refused = (fault: string) => invalidField('kms_key_id', fault);

/** Wraps data keys with Transit keys, and decides which of those a tenant may name. */
@Injectable()
export class TransitKeys {
  private readonly transit?: Transit;
  /** The one that was used longest ago comes first. */
  private readonly remembered = new Map<string, Remembered>();

  constructor(@Inject(SETTINGS) private readonly settings: Settings) {
    const { CLOUDYARD_VAULT_URL: url } = settings;
    if (url) this.transit = new Transit(url, settings);
  }

  async wrap(key: Buffer, owner: KeyOwner, name: string): Promise<string> {
    if (!this.transit) {
      throw refused(`must be "master", not ${quote(name)}: no Vault or OpenBao is configured`);
    }
    this.assertMayName(owner.tenantId, name);
    const signal = AbortSignal.timeout(TIMEOUT_MS);
    try {
      // Asked first, since `encrypt` makes a key that is missing if the token may.
      const { supports_encryption: encrypts, derived } = await this.transit.describe(name, signal);
      if (!encrypts || derived) {
        throw refused(`must name a key that encrypts without derivation, not ${quote(name)}`);
      }
      return await this.transit.encrypt(name, Buffer.concat([key, bindingOf(owner)]), signal);
    } catch (error) {
      if (!(error instanceof TransitRefusal)) throw error;
      if (error.status === 403) {
        throw new Outage(`The key provider denies Cloudyard's token the key ${quote(name)}.`);
      }
      if (error.status === 404) throw refused(`names no key of the provider: ${quote(name)}`);
      throw refused(`names a key that the provider will not use: ${error.message}`);
    }
  }

  /**
   * A key that is in use is remembered, and checked behind its caller's back. So an outage of the
   * provider stops nothing that is under way, and its refusal still takes effect.
   */
  async unwrap(ciphertext: string, owner: KeyOwner, name: string): Promise<Buffer> {
    const slot = `${placeOf(owner)} ${ciphertext}`;
    const now = performance.now();
    for (const [oldest, { usedAtMs }] of this.remembered) {
      if (now - usedAtMs < UNUSED_MS && this.remembered.size < MAX_REMEMBERED) break;
      this.remembered.delete(oldest);
    }
    const ask = () => this.ask(ciphertext, owner, name);
    const known = this.remembered.get(slot) ?? { key: await ask(), checkedAtMs: now };
    const isDue = now - known.checkedAtMs > RECHECK_MS;
    const checkedAtMs = isDue ? now : known.checkedAtMs;
    this.remembered.delete(slot);
    this.remembered.set(slot, { key: known.key, checkedAtMs, usedAtMs: now });
    if (isDue) {
      ask().catch((err: unknown) => {
        if (err instanceof Outage && err.cause instanceof TransitRefusal) {
          this.remembered.delete(slot);
        }
        log.warn({ err, resource_id: owner.id }, 'a data key could not be checked');
      });
    }
    return known.key;
  }

  private async ask(ciphertext: string, owner: KeyOwner, name: string): Promise<Buffer> {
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

  /** Decided without the provider, so that nobody learns which keys other tenants have. */
  private assertMayName(tenantId: string, name: string): void {
    const shared = this.settings.CLOUDYARD_VAULT_SHARED_KEYS;
    if (KEY_NAME.test(name) && (name.startsWith(`${tenantId}-`) || shared.includes(name))) return;
    const choices = ['master', ...shared].map(quote).join(', ');
    throw refused(
      `must be ${choices} or a Transit key whose name starts with "${tenantId}-", not ${quote(name)}`,
    );
  }
}
