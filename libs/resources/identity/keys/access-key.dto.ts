import { EXAMPLE_TIME, Int, Name, Out, OwnedDto, presentOwned } from '#platform';
import type { ApiKey } from './api-key.entity.js';

const optional = { optional: true };

export class CreateAccessKeyDto {
  @Name('What it is for.', 'consumers', { max: 100, default: 'access key' }) name!: string;
  @Int('How many days the key works. Without this, it does not expire.', 90, {
    min: 1,
    max: 3650,
    ...optional,
  })
  expires_in_days?: number;
}

export class AccessKeyDto extends OwnedDto {
  @Out('What it is for.', 'consumers') name!: string;
  @Out('For `AWS_ACCESS_KEY_ID`.', 'CYAK0F3A9C55E8F6B7A9') access_key_id!: string;
  @Out('For `AWS_SECRET_ACCESS_KEY`. Shown only when it is made.', 'cys_0f3a…', optional)
  secret_access_key?: string;
  @Out('When it was last used, to the minute. Null if it has never been used.', EXAMPLE_TIME, {
    nullable: true,
  })
  last_used!: Date | null;
  @Out('When it stops working.', EXAMPLE_TIME, optional) expires_at?: Date;
}

export function presentAccessKey(row: ApiKey): AccessKeyDto {
  if (!row.accessKeyId) throw new Error(`${row.id} is not an access key`);
  return presentOwned(row, {
    name: row.name,
    access_key_id: row.accessKeyId,
    last_used: row.lastUsedAt ?? null,
    expires_at: row.expiresAt ?? undefined,
  });
}
