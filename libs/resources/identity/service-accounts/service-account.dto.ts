import {
  EXAMPLE_ID,
  EXAMPLE_TIME,
  Int,
  Name,
  NestedList,
  OneOf,
  Out,
  OwnedDto,
  presentOwned,
  Ref,
  Text,
} from '#platform';
import type { ApiKey } from '../keys/api-key.entity.js';
import { LIMITABLE_PERMISSIONS } from './grants.js';
import type { ServiceAccount } from './service-account.entity.js';

const optional = { optional: true };
const MAX_GRANTS = 200;
const KEY_TYPES = ['api', 'access'] as const;

export class GrantDto {
  @Text('As in a role: `kind:verb`.', 'queue:write', { min: 1, max: 64 }) permission!: string;
  @Ref(`Limits it to one resource. Only for ${LIMITABLE_PERMISSIONS.join(', ')}.`, 'jobs', optional)
  resource?: string;
}

export class UpdateServiceAccountDto {
  @NestedList('All that it may do. You must hold each permission yourself.', GrantDto, {
    maxItems: MAX_GRANTS,
  })
  grants!: GrantDto[];
}

export class CreateServiceAccountDto extends UpdateServiceAccountDto {
  @Name('Unique in the tenant.', 'order-worker', { max: 100 }) name!: string;
}

export class CreateAccountKeyDto {
  @OneOf('`api` is an API key. `access` is a pair of keys for S3 and SQS.', KEY_TYPES, {
    default: 'api',
  })
  type!: (typeof KEY_TYPES)[number];
  @Int('How many days the key works. Without this, it does not expire.', 90, {
    min: 1,
    max: 3650,
    optional: true,
  })
  expires_in_days?: number;
}

export class HeldGrantDto {
  @Out('What it allows.', 'queue:write') permission!: string;
  @Out('The name of the resource that it is limited to.', 'jobs', optional) resource?: string;
}

export class ServiceAccountDto extends OwnedDto {
  @Out('Unique in the tenant.', 'order-worker') name!: string;
  @Out('All that it may do.', [HeldGrantDto]) grants!: HeldGrantDto[];
  @Out('The resource that it was made for, and is deleted with.', EXAMPLE_ID, optional)
  owner_id?: string;
  @Out('Its first API key, shown only when it is made.', 'cyk_0f3a…', optional) api_key?: string;
}

export class AccountKeyDto {
  @Out('Its id.', EXAMPLE_ID) id!: string;
  @Out('The kind of key.', 'api', { enum: KEY_TYPES }) type!: string;
  @Out('An API key, shown only when it is made.', 'cyk_0f3a…', optional) api_key?: string;
  @Out('For `AWS_ACCESS_KEY_ID`.', 'CYAK0F3A9C55E8F6B7A9', optional) access_key_id?: string;
  @Out('For `AWS_SECRET_ACCESS_KEY`. Shown only when it is made.', 'cys_0f3a…', optional)
  secret_access_key?: string;
  @Out('When it was last used, to the minute. Null if it has never been used.', EXAMPLE_TIME, {
    nullable: true,
  })
  last_used!: Date | null;
  @Out('When it stops working.', EXAMPLE_TIME, optional) expires_at?: Date;
  @Out('When it was made.', EXAMPLE_TIME) created_at!: Date;
}

export const presentAccount = (account: ServiceAccount, apiKey?: string): ServiceAccountDto =>
  presentOwned(account, {
    name: account.name,
    grants: account.grants.map(({ permission, resource }) => ({
      permission,
      resource: resource?.name,
    })),
    owner_id: account.ownerId ?? undefined,
    api_key: apiKey,
  });

export const presentAccountKey = (row: ApiKey, secret?: string): AccountKeyDto => ({
  id: row.id,
  ...(row.accessKeyId
    ? { type: 'access', access_key_id: row.accessKeyId, secret_access_key: secret }
    : { type: 'api', api_key: secret }),
  last_used: row.lastUsedAt ?? null,
  expires_at: row.expiresAt ?? undefined,
  created_at: row.createdAt,
});
