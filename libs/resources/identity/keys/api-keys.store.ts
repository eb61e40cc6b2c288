import { Injectable } from '@nestjs/common';
import { isUUID } from 'class-validator';
import { Not } from 'typeorm';
import { Database, FOR_UPDATE, Page, pageOf, PageQuery } from '#platform';
import { ApiKey } from './api-key.entity.js';

/** The keys that one revocation deletes. */
export type KeySelection =
  | { id: string }
  /** The keys that a member made in a tenant. */
  | { userId: string; tenantId: string }
  | { userId: string; origin?: 'login' }
  /** The key that `CLOUDYARD_OPERATOR_KEY` installed. */
  | { origin: 'settings' };

/** Keys belong to their user, whichever tenant they were made in. */
@Injectable()
export class ApiKeysStore {
  constructor(private readonly db: Database) {}

  private get keys() {
    return this.db.unscoped(ApiKey);
  }

  countOfUser(userId: string, origin: ApiKey['origin']): Promise<number> {
    return this.keys.countBy({ userId, origin });
  }

  hasOperatorKeyIn(tenantId: string): Promise<boolean> {
    return this.keys.existsBy({ tenantId, origin: 'settings' });
  }

  existsWithHash(hash: string): Promise<boolean> {
    return this.keys.existsBy({ hash });
  }

  pageApiKeys(userId: string, query: PageQuery): Promise<Page<ApiKey>> {
    return pageOf(this.keys, query, { where: { userId, origin: Not('access') } });
  }

  pageAccessKeys(userId: string, query: PageQuery): Promise<Page<ApiKey>> {
    return pageOf(this.keys, query, { where: { userId, origin: 'access' } });
  }

  /** @param ref an id, or a name, which several keys may have. */
  lockApiKeys(userId: string, ref: string): Promise<ApiKey[]> {
    const which = isUUID(ref, 'loose') ? { id: ref } : { name: ref };
    return this.keys.find({ where: { ...which, userId, origin: Not('access') }, lock: FOR_UPDATE });
  }

  /** @param ref an id, or an access key id. */
  lockAccessKey(userId: string, ref: string): Promise<ApiKey | null> {
    const which = isUUID(ref, 'loose') ? { id: ref } : { accessKeyId: ref.toUpperCase() };
    return this.keys.findOne({ where: { ...which, userId, origin: 'access' }, lock: FOR_UPDATE });
  }

  async delete(selection: KeySelection): Promise<void> {
    await this.keys.delete(selection);
  }

  async deleteOldLoginKeys(userId: string, keptCount: number): Promise<void> {
    await this.db.query(
      `DELETE FROM api_keys WHERE id IN (
         SELECT id FROM api_keys WHERE user_id = $1 AND origin = 'login'
         ORDER BY position DESC OFFSET $2)`,
      [userId, keptCount],
    );
  }
}
