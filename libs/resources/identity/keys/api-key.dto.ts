import {
  EXAMPLE_ID,
  EXAMPLE_TIME,
  Flag,
  Int,
  Name,
  Out,
  OwnedDto,
  presentOwned,
  TextList,
} from '#platform';
import type { ApiKey } from './api-key.entity.js';

export class CreateKeyDto {
  @Name('What it is for.', 'deploys', { max: 100 }) name!: string;
  @Int('How many days the key works. Without this, it does not expire.', 90, {
    min: 1,
    max: 3650,
    optional: true,
  })
  expires_in_days?: number;
  @Flag('The key acts in no other tenant, and cannot make keys or change your account.', {
    optional: true,
  })
  only_this_tenant?: boolean;
  @TextList(
    'The key has only these of your permissions. Implies `only_this_tenant`.',
    ['pipeline:run'],
    {
      minItems: 1,
      maxItems: 200,
      each: { min: 1, max: 64 },
      optional: true,
    },
  )
  permissions?: string[];
}

export class KeyDto extends OwnedDto {
  @Out('What it is for.', 'deploys') name!: string;
  @Out('The key itself, shown only when it is made.', 'cyk_0f3a…', { optional: true }) key?: string;
  @Out('The tenant that it acts in without `X-Tenant-ID`.', EXAMPLE_ID) default_tenant_id!: string;
  @Out('Set if it is limited to that tenant: the most that it may do there.', ['pipeline:run'], {
    optional: true,
  })
  permissions?: string[];
  @Out('When it was last used, to the minute. Null if it has never been used.', EXAMPLE_TIME, {
    nullable: true,
  })
  last_used!: Date | null;
  @Out('When it stops working.', EXAMPLE_TIME, { optional: true }) expires_at?: Date;
}

export const presentKey = (row: ApiKey): KeyDto =>
  presentOwned(row, {
    name: row.name,
    default_tenant_id: row.tenantId,
    permissions: row.permissions ?? undefined,
    last_used: row.lastUsedAt ?? null,
    expires_at: row.expiresAt ?? undefined,
  });
