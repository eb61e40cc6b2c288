import { Injectable } from '@nestjs/common';
import {
  actingAs,
  ApiError,
  currentActor,
  Database,
  DAY_MS,
  fromNow,
  notFound,
  quote,
} from '#platform';
import type { Page, PageQuery } from '#platform';
import { History } from '#resources/history';
import { Callers } from '../access/callers.js';
import { UsersStore } from '../users/users.store.js';
import { presentKey } from './api-key.dto.js';
import type { CreateKeyDto, KeyDto } from './api-key.dto.js';
import { ApiKey } from './api-key.entity.js';
import { ApiKeysStore } from './api-keys.store.js';
import type { KeySelection } from './api-keys.store.js';
import { newApiKey } from './key-secrets.js';
import { parsePermissions } from '../roles/permissions.js';

const MAX_KEYS_PER_USER = 100;
const MAX_LOGIN_KEYS_PER_USER = 100;
const LOGIN_KEY_DAYS = 30;

/** Keys belong to their user, whichever tenant they were made in. */
@Injectable()
export class KeysService {
  constructor(
    private readonly db: Database,
    private readonly store: ApiKeysStore,
    private readonly users: UsersStore,
    private readonly callers: Callers,
    private readonly history: History,
  ) {}

  async create(request: CreateKeyDto): Promise<KeyDto> {
    const { name, expires_in_days: days } = request;
    const given = request.permissions ?? (request.only_this_tenant ? ['*'] : undefined);
    const permissions = given && parsePermissions(given, 'permissions');
    await this.assertUnderLimit('request');
    const expiresAt = days ? fromNow(days * DAY_MS) : null;
    const key = await this.issue({ name, origin: 'request', expiresAt, permissions });
    await this.history.record('api_key.create', key, { name, permissions });
    return key;
  }

  async assertUnderLimit(origin: ApiKey['origin']): Promise<void> {
    const { userId } = currentActor();
    await this.users.lock(userId);
    if ((await this.store.countOfUser(userId, origin)) < MAX_KEYS_PER_USER) return;
    const message = `You have the limit of ${MAX_KEYS_PER_USER} keys. Revoke one to make room.`;
    throw new ApiError('RESOURCE_LIMIT_EXCEEDED', message, { limit: MAX_KEYS_PER_USER });
  }

  /** Logging in must always work, so at the limit the key of the oldest login is deleted. */
  async issueForLogin(): Promise<{ id: string; key: string }> {
    const expiresAt = fromNow(LOGIN_KEY_DAYS * DAY_MS);
    const { id, key, user_id } = await this.issue({ name: 'login', origin: 'login', expiresAt });
    await this.store.deleteOldLoginKeys(user_id, MAX_LOGIN_KEYS_PER_USER);
    return { id, key };
  }

  async issue(
    fields: Pick<ApiKey, 'name' | 'origin' | 'expiresAt'> & Partial<Pick<ApiKey, 'permissions'>>,
    given?: string,
  ): Promise<KeyDto & { key: string }> {
    const { secret, columns } = newApiKey(given);
    const row = await this.db.owned(ApiKey, 'key').insert({ ...fields, ...columns });
    return { ...presentKey(row), key: secret };
  }

  list(query: PageQuery): Promise<Page<ApiKey>> {
    return this.store.pageApiKeys(currentActor().userId, query);
  }

  async revoke(ref: string): Promise<void> {
    const key = await this.lock(ref);
    await this.revokeAll({ id: key.id });
    await this.history.record('api_key.revoke', key, { name: key.name });
  }

  /** The new key takes over the name, the tenant, the limits and the expiry. */
  async rotate(ref: string): Promise<KeyDto> {
    const old = await this.lock(ref);
    const { name, origin, expiresAt, permissions } = old;
    await this.revokeAll({ id: old.id });
    const key = await actingAs(old.userId, old.tenantId, () =>
      this.issue({ name, origin, expiresAt, permissions }),
    );
    await this.history.record('api_key.rotate', old, { name, replaced_by: key.id });
    return key;
  }

  async revokeAll(selection: KeySelection): Promise<void> {
    await this.store.delete(selection);
    this.callers.clearCache();
  }

  private async lock(given: string): Promise<ApiKey> {
    const ref = given.trim();
    const [key, other] = await this.store.lockApiKeys(currentActor().userId, ref);
    if (!key) throw notFound('key', ref);
    if (other) throw new ApiError('CONFLICT', `Several keys are named ${quote(ref)}. Use the id.`);
    return key;
  }
}
