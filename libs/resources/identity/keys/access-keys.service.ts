import { randomBytes, randomUUID } from 'node:crypto';
import { Injectable } from '@nestjs/common';
import { isUUID } from 'class-validator';
import {
  currentActor,
  Database,
  DAY_MS,
  FOR_UPDATE,
  fromNow,
  Keyring,
  newToken,
  notFound,
  pageOf,
} from '#platform';
import type { Page, PageQuery } from '#platform';
import { History } from '#resources/history';
import { presentAccessKey } from './access-key.dto.js';
import type { AccessKeyDto, CreateAccessKeyDto } from './access-key.dto.js';
import { ApiKey } from './api-key.entity.js';
import { KeysService } from './keys.service.js';

/** A signature can be checked only with the secret itself, so that is sealed and not hashed. */
@Injectable()
export class AccessKeysService {
  constructor(
    private readonly db: Database,
    private readonly keyring: Keyring,
    private readonly keys: KeysService,
    private readonly history: History,
  ) {}

  private get own() {
    return { userId: currentActor().userId, origin: 'access' } as const;
  }

  async create({ name, expires_in_days: days }: CreateAccessKeyDto): Promise<AccessKeyDto> {
    await this.keys.assertRoom('access');
    const id = randomUUID();
    const secret = newToken('cys');
    const accessKeyId = `CYAK${randomBytes(8).toString('hex').toUpperCase()}`;
    const row = await this.db.owned(ApiKey, 'access key').insert({
      id,
      name,
      accessKeyId,
      origin: 'access',
      sealedSecret: this.keyring.seal(secret, id),
      expiresAt: days ? fromNow(days * DAY_MS) : null,
    });
    await this.history.record('access_key.create', row, { name, access_key_id: accessKeyId });
    return { ...presentAccessKey(row), secret_access_key: secret };
  }

  list(query: PageQuery): Promise<Page<ApiKey>> {
    return pageOf(this.db.unscoped(ApiKey), query, { where: this.own });
  }

  async revoke(given: string): Promise<void> {
    const ref = given.trim();
    const which = isUUID(ref, 'loose') ? { id: ref } : { accessKeyId: ref.toUpperCase() };
    const key = await this.db
      .unscoped(ApiKey)
      .findOne({ where: { ...which, ...this.own }, lock: FOR_UPDATE });
    if (!key) throw notFound('access key', ref);
    await this.keys.revokeAll({ id: key.id });
    await this.history.record('access_key.revoke', key, { access_key_id: key.accessKeyId });
  }
}
