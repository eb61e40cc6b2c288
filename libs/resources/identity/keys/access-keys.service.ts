import { Injectable } from '@nestjs/common';
import { currentActor, Database, DAY_MS, fromNow, Keyring, notFound } from '#platform';
import type { Page, PageQuery } from '#platform';
import { History } from '#resources/history';
import { presentAccessKey } from './access-key.dto.js';
import type { AccessKeyDto, CreateAccessKeyDto } from './access-key.dto.js';
import { ApiKey } from './api-key.entity.js';
import { ApiKeysStore } from './api-keys.store.js';
import { newAccessKey } from './key-secrets.js';
import { KeysService } from './keys.service.js';

@Injectable()
export class AccessKeysService {
  constructor(
    private readonly db: Database,
    private readonly store: ApiKeysStore,
    private readonly keyring: Keyring,
    private readonly keys: KeysService,
    private readonly history: History,
  ) {}

  async create({ name, expires_in_days: days }: CreateAccessKeyDto): Promise<AccessKeyDto> {
    await this.keys.assertUnderLimit('access');
    const { secret, columns } = newAccessKey(this.keyring);
    const row = await this.db.owned(ApiKey, 'access key').insert({
      ...columns,
      name,
      expiresAt: days ? fromNow(days * DAY_MS) : null,
    });
    await this.history.record('access_key.create', row, { name, access_key_id: row.accessKeyId });
    return { ...presentAccessKey(row), secret_access_key: secret };
  }

  list(query: PageQuery): Promise<Page<ApiKey>> {
    return this.store.pageAccessKeys(currentActor().userId, query);
  }

  async revoke(given: string): Promise<void> {
    const ref = given.trim();
    const key = await this.store.lockAccessKey(currentActor().userId, ref);
    if (!key) throw notFound('access key', ref);
    await this.keys.revokeAll({ id: key.id });
    await this.history.record('access_key.revoke', key, { access_key_id: key.accessKeyId });
  }
}
