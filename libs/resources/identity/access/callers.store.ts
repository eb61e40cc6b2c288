import { Injectable } from '@nestjs/common';
import { Database } from '#platform';
import type { Grant } from '../service-accounts/grants.js';

/** The columns by which a key can be looked up. */
export type KeyColumn = 'hash' | 'access_key_id' | 'id';

/** A key and its user. The tenant and the role are there only if the user is a member. */
interface CallerRow {
  sealedSecret: Buffer | null;
  keyId: string;
  userId: string;
  isOperator: boolean;
  isUseStale: boolean;
  tenantId: string | null;
  status: string;
  name: string;
  isBuiltIn: boolean;
  permissions: string[];
  /** Set for a service account's key, in place of a role. */
  grants: Grant[] | null;
  /** Set for a user's key that is limited to the tenant that it was made in. */
  keyPermissions: string[] | null;
  hidesVariables: boolean;
}

/** The statements that authenticate a request, and so run before its tenant is known. */
@Injectable()
export class CallersStore {
  constructor(private readonly db: Database) {}

  /** @param tenant an id or a slug. By default, the tenant that the key was made in. */
  async findByKey(
    column: KeyColumn,
    value: string,
    tenant?: string,
  ): Promise<CallerRow | undefined> {
    const [row] = await this.db.query<CallerRow>(
      `SELECT k.id AS "keyId", k.user_id AS "userId", u.is_operator IS TRUE AS "isOperator",
              k.sealed_secret AS "sealedSecret",
              coalesce(k.last_used_at < now() - interval '1 minute', true) AS "isUseStale",
              coalesce(t.id, home.id) AS "tenantId", coalesce(t.status, home.status) AS status,
              r.name, r.is_built_in AS "isBuiltIn", r.permissions, account.grants,
              k.permissions AS "keyPermissions",
              (SELECT NOT viewers_see_variables FROM access_policy) AS "hidesVariables"
       FROM api_keys k
       LEFT JOIN users u ON u.id = k.user_id AND u.disabled_at IS NULL
       LEFT JOIN (memberships m JOIN tenants t ON t.id = m.tenant_id JOIN roles r ON r.id = m.role_id)
         ON m.user_id = u.id AND coalesce(lower($2), k.tenant_id::text) IN (t.id::text, lower(t.slug))
           AND (k.permissions IS NULL OR t.id = k.tenant_id)
       LEFT JOIN (service_accounts account JOIN tenants home ON home.id = account.tenant_id)
         ON account.id = k.service_account_id
           AND coalesce(lower($2), home.id::text) IN (home.id::text, lower(home.slug))
       WHERE k.${column} = $1 AND (k.expires_at IS NULL OR k.expires_at > now())
         AND coalesce(u.id, k.service_account_id) IS NOT NULL`,
      [value, tenant],
    );
    return row;
  }

  /** The `values` that an unexpired key has in `column`. */
  async existingKeys(column: string, values: string[]): Promise<Set<string>> {
    const rows = await this.db.query<{ value: string }>(
      `SELECT ${column} AS value FROM api_keys WHERE ${column} = ANY($1)
         AND (expires_at IS NULL OR expires_at > now())`,
      [values],
    );
    return new Set(rows.map(({ value }) => value));
  }

  async recordKeyUse(keyId: string): Promise<void> {
    await this.db.query('UPDATE api_keys SET last_used_at = now() WHERE id = $1', [keyId]);
  }
}
