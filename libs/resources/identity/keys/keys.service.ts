import { Injectable } from '@nestjs/common';
import { isUUID } from 'class-validator';
import { Not } from 'typeorm';
import type { FindOptionsWhere } from 'typeorm';
import {
  actingAs,
  ApiError,
  currentActor,
  Database,
  DAY_MS,
  FOR_UPDATE,
  fromNow,
  hashToken,
  newToken,
  notFound,
  pageOf,
  quote,
} from '#platform';
import type { Page, PageQuery } from '#platform';
import { History } from '#resources/history';
import { Callers } from '../access/callers.js';
import { lockUser } from '../users/lock-user.js';
import { presentKey } from './api-key.dto.js';
import type { CreateKeyDto, KeyDto } from './api-key.dto.js';
import { ApiKey } from './api-key.entity.js';

const MAX_KEYS_PER_USER = 100;
const MAX_LOGIN_KEYS_PER_USER = 100;
const LOGIN_KEY_DAYS = 30;

const ownKeys = (): FindOptionsWhere<ApiKey> => ({
  userId: currentActor().userId,
  origin: Not('access'),
});

/** Keys are their user's own, whichever tenant they were made in. */
@Injectable()
export class KeysService {
  constructor(
    private readonly db: Database,
    private readonly callers: Callers,
    private readonly history: History,
  ) {}

  async create({ name, expires_in_days: days }: CreateKeyDto): Promise<KeyDto> {
    await this.assertRoom('request');
    const expiresAt = days ? fromNow(days * DAY_MS) : null;
    const key = await this.issue({ name, origin: 'request', expiresAt });
    await this.history.record('api_key.create', key, { name });
    return key;
  }

  async assertRoom(origin: ApiKey['origin']): Promise<void> {
    const { userId } = currentActor();
    await lockUser(this.db, { id: userId });
    if ((await this.db.unscoped(ApiKey).countBy({ userId, origin })) < MAX_KEYS_PER_USER) return;
    const message = `You have the limit of ${MAX_KEYS_PER_USER} keys. Revoke one to make room.`;
    throw new ApiError('RESOURCE_LIMIT_EXCEEDED', message, { limit: MAX_KEYS_PER_USER });
  }

  /** Logging in must always work, so the oldest login's key makes room. */
  async issueForLogin(): Promise<{ id: string; key: string }> {
    const expiresAt = fromNow(LOGIN_KEY_DAYS * DAY_MS);
    const { id, key, user_id } = await this.issue({ name: 'login', origin: 'login', expiresAt });
    await this.db.query(
      `DELETE FROM api_keys WHERE id IN (
         SELECT id FROM api_keys WHERE user_id = $1 AND origin = 'login'
         ORDER BY position DESC OFFSET $2)`,
      [user_id, MAX_LOGIN_KEYS_PER_USER],
    );
    return { id, key };
  }

  async issue(
    fields: Pick<ApiKey, 'name' | 'origin' | 'expiresAt'>,
    key = newToken('cyk'),
  ): Promise<KeyDto & { key: string }> {
    const row = await this.db.owned(ApiKey, 'key').insert({ ...fields, hash: hashToken(key) });
    return { ...presentKey(row), key };
  }

  list(query: PageQuery): Promise<Page<ApiKey>> {
    return pageOf(this.db.unscoped(ApiKey), query, { where: ownKeys() });
  }

  async revoke(ref: string): Promise<void> {
    const key = await this.lock(ref);
    await this.revokeAll({ id: key.id });
    await this.history.record('api_key.revoke', key, { name: key.name });
  }

  /** The new key takes over the name, the tenant and the expiry. */
  async rotate(ref: string): Promise<KeyDto> {
    const old = await this.lock(ref);
    const { name, origin, expiresAt } = old;
    await this.revokeAll({ id: old.id });
    const key = await actingAs(old.userId, old.tenantId, () =>
      this.issue({ name, origin, expiresAt }),
    );
    await this.history.record('api_key.rotate', old, { name, replaced_by: key.id });
    return key;
  }

  async revokeAll(where: FindOptionsWhere<ApiKey>): Promise<void> {
    await this.db.unscoped(ApiKey).delete(where);
    this.callers.forgetAll();
  }

  private async lock(given: string): Promise<ApiKey> {
    const ref = given.trim();
    const which = isUUID(ref, 'loose') ? { id: ref } : { name: ref };
    const where = { ...which, ...ownKeys() };
    const [key, other] = await this.db.unscoped(ApiKey).find({ where, lock: FOR_UPDATE });
    if (!key) throw notFound('key', ref);
    if (other) throw new ApiError('CONFLICT', `Several keys are named ${quote(ref)}. Use the id.`);
    return key;
  }
}
