import { randomUUID } from 'node:crypto';
import { Injectable } from '@nestjs/common';
import { Database, Installation, Keyring } from '#platform';
import { OwnKey } from './own-key.entity.js';
import { selfSigned } from './signing.js';
import type { KeyedCertificate } from './signing.js';

/** The installation's own keys, one for each purpose. */
@Injectable()
export class OwnKeys {
  constructor(
    private readonly db: Database,
    private readonly keyring: Keyring,
    private readonly installation: Installation,
  ) {}

  async get(purpose: string): Promise<KeyedCertificate> {
    const { id, certificate, sealedKey } = await this.rowOf(purpose);
    return { chain: certificate, key: String(await this.keyring.open(sealedKey, id)) };
  }

  async certificateOf(purpose: string): Promise<string> {
    return (await this.rowOf(purpose)).certificate;
  }

  private async rowOf(purpose: string): Promise<OwnKey> {
    const keys = this.db.unscoped(OwnKey);
    const found = await keys.findOneBy({ purpose });
    if (found) return found;
    const id = randomUUID();
    const { chain, key } = await selfSigned(
      `Cloudyard ${purpose} ${this.installation.id.slice(0, 8)}`,
    );
    await this.db.query(
      `INSERT INTO own_keys (id, purpose, certificate, sealed_key) VALUES ($1, $2, $3, $4)
       ON CONFLICT (purpose) DO NOTHING`,
      [id, purpose, chain, this.keyring.seal(key, id)],
    );
    return keys.findOneByOrFail({ purpose });
  }
}
