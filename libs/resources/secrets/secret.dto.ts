import {
  EXAMPLE_ID,
  EXAMPLE_TIME,
  KmsKeyId,
  Name,
  Out,
  OwnedDto,
  presentOwned,
  Text,
} from '#platform';
import type { SecretVersion } from './secret-version.entity.js';
import type { Secret } from './secret.entity.js';

/**
 * At four bytes a character, a value still fits in an environment variable, which Linux limits to
 * 128 KiB.
 */
const MAX_VALUE_LENGTH = 32_000;

const optional = { optional: true };

export class NewVersionDto {
  @Text('Kept exactly as sent, and stored encrypted.', 'correct horse', {
    min: 1,
    max: MAX_VALUE_LENGTH,
    verbatim: true,
  })
  value!: string;
}

export class CreateSecretDto extends NewVersionDto {
  @Name('Unique in the tenant.', 'api-token', { max: 128 }) name!: string;
  @Text('What it is for. Not encrypted.', 'For the payment service', { max: 1000, default: '' })
  description!: string;
  @KmsKeyId('What wraps its data key:') kms_key_id?: string;
}

export class SecretDto extends OwnedDto {
  @Out('Unique in the tenant.', 'api-token') name!: string;
  @Out('What it is for.', 'For the payment service') description!: string;
  @Out('Its latest version.', 1) version!: number;
  @Out('As created.', 'master', optional) kms_key_id?: string;
  @Out('When a value of it was last read.', EXAMPLE_TIME, optional) last_accessed_at?: Date;
  @Out('When it last changed.', EXAMPLE_TIME) updated_at!: Date;
}

export class OpenSecretDto extends SecretDto {
  @Out('The value of its latest version.', 'correct horse') value!: string;
  @Out('Deprecated: the same as `value`, and not encrypted.', 'correct horse')
  encrypted_value!: string;
}

export class SecretVersionDto {
  @Out('Its secret.', EXAMPLE_ID) secret_id!: string;
  @Out('Counts from 1. A number is never used again.', 1) version!: number;
  @Out('The user who made it.', EXAMPLE_ID) user_id!: string;
  @Out('When it was made.', EXAMPLE_TIME) created_at!: Date;
}

export class OpenSecretVersionDto extends SecretVersionDto {
  @Out('The value, exactly as it was sent.', 'correct horse') value!: string;
}

export const presentSecret = (secret: Secret): SecretDto =>
  presentOwned(secret, {
    name: secret.name,
    description: secret.description,
    version: secret.version,
    kms_key_id: secret.kmsKeyId ?? undefined,
    last_accessed_at: secret.lastAccessedAt ?? undefined,
    updated_at: secret.updatedAt,
  });

export const presentVersion = (row: SecretVersion): SecretVersionDto => ({
  secret_id: row.secretId,
  version: row.version,
  user_id: row.userId,
  created_at: row.createdAt,
});
