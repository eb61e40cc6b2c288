import { Injectable } from '@nestjs/common';
import { Database, DAY_MS, fromNow, Keyring } from '#platform';
import type { Page, PageQuery } from '#platform';
import { History } from '#resources/history';
import { Callers } from '../access/callers.js';
import { ApiKey } from '../keys/api-key.entity.js';
import { newAccessKey, newApiKey } from '../keys/key-secrets.js';
import type { CreateAccountKeyDto } from './service-account.dto.js';
import type { ServiceAccount } from './service-account.entity.js';

const MAX_KEYS_PER_ACCOUNT = 20;

/** The keys of service accounts. The caller has locked the account for a change. */
@Injectable()
export class AccountKeys {
  constructor(
    private readonly db: Database,
    private readonly keyring: Keyring,
    private readonly callers: Callers,
    private readonly history: History,
  ) {}

  private keysOf({ id: serviceAccountId }: ServiceAccount) {
    return this.db.owned(ApiKey, 'key').within({ serviceAccountId });
  }

  async issue(account: ServiceAccount, { type, expires_in_days: days }: CreateAccountKeyDto) {
    const { id, name } = account;
    await this.keysOf(account).assertBelowLimit(MAX_KEYS_PER_ACCOUNT);
    const { secret, columns } = type === 'api' ? newApiKey() : newAccessKey(this.keyring);
    const row = await this.keysOf(account).insert({
      origin: 'request',
      ...columns,
      name,
      userId: id,
      serviceAccountId: id,
      expiresAt: days ? fromNow(days * DAY_MS) : null,
    });
    await this.history.record('service_account.create_key', account, { name, key_id: row.id });
    return { row, secret };
  }

  page(account: ServiceAccount, query: PageQuery): Promise<Page<ApiKey>> {
    return this.keysOf(account).page(query);
  }

  async idsOf(account: ServiceAccount): Promise<string[]> {
    return (await this.keysOf(account).find()).map(({ id }) => id);
  }

  async revoke(account: ServiceAccount, keyId: string): Promise<void> {
    const key = await this.keysOf(account).lock(keyId);
    await this.keysOf(account).delete(key);
    this.callers.clearCache();
    const details = { name: account.name, key_id: key.id };
    await this.history.record('service_account.revoke_key', account, details);
  }
}
