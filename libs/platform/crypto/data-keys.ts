import { randomBytes } from 'node:crypto';
import { Injectable } from '@nestjs/common';
import { Database } from '../database/database.js';
import { Text } from '../http/fields.js';
import { DataKey } from './data-key.js';
import { Keyring } from './keyring.js';
import { KEY_BYTES } from './sealer.js';
import { TransitKeys } from './transit-keys.js';
import { encryptionContextOf, WrappedKey } from './wrapped-key.entity.js';
import type { KeyOwner } from './wrapped-key.entity.js';

/** The `kms_key_id` that names the master key, and so needs no Vault. */
export const MASTER_KMS_KEY = 'master';

/** The request field `kms_key_id`. */
export const KmsKeyId = (about: string) =>
  Text(`${about} \`master\`, or a Transit key as \`NAME\` or \`vault:transit/NAME\`.`, '', {
    max: 200,
    optional: true,
  });

/** Envelope encryption: each row that holds something secret has a key, which is stored wrapped. */
@Injectable()
export class DataKeys {
  constructor(
    private readonly db: Database,
    private readonly keyring: Keyring,
    private readonly transit: TransitKeys,
  ) {}

  /** Call it in the transaction that makes the owner, before any lock that other tenants need. */
  async create(owner: KeyOwner, kmsKeyId?: string | null): Promise<DataKey> {
    const key = randomBytes(KEY_BYTES);
    const isTransit = kmsKeyId && kmsKeyId !== MASTER_KMS_KEY;
    const name = isTransit ? this.transit.nameOf(kmsKeyId) : undefined;
    if (isTransit) this.db.checkNoGlobalLock('Vault');
    const wrapping =
      name !== undefined
        ? [null, name, await this.transit.wrap(key, owner, name)]
        : [this.keyring.seal(key.toString('base64'), encryptionContextOf(owner)), null, null];
    await this.db.query(
      `INSERT INTO data_keys (id, tenant_id, sealed, transit_key, transit_ciphertext)
       VALUES ($1, $2, $3, $4, $5)`,
      [owner.id, owner.tenantId, ...wrapping],
    );
    return new DataKey(key);
  }

  /** Rejects with an `Outage` while its provider is away, or will not unwrap it. */
  async of(owner: KeyOwner): Promise<DataKey> {
    const { id, tenantId } = owner;
    const row = await this.db.unscoped(WrappedKey).findOneBy({ id, tenantId });
    if (row?.sealed) {
      const key = await this.keyring.open(row.sealed, encryptionContextOf(owner));
      return new DataKey(Buffer.from(String(key), 'base64'));
    }
    if (!row?.transitKey || !row.transitCiphertext) throw new Error(`${id} has no data key`);
    this.db.checkNoGlobalLock('Vault');
    return new DataKey(await this.transit.unwrap(row.transitCiphertext, owner, row.transitKey));
  }
}
