import { Field, Int, KmsKeyId, Name, OneOf, Ref, textFault, trimmed } from '#platform';
import { TIERS } from './replica-set.entity.js';
import type { TierName } from './replica-set.entity.js';

const optional = { optional: true };
const YEAR_SECONDS = 365 * 24 * 3600;

/** The fields that only creation takes. The DTOs of databases and caches each declare them. */
export interface CreationFields {
  name: string;
  tier?: TierName;
  version?: string;
  vpc_id?: string;
  dns_name?: string;
  kms_key_id?: string;
  ttl_seconds?: number;
}

/** People write `"version": 15` as often as they quote it. */
const isVersionNumber = (given: unknown) => typeof given === 'number' && given > 0 && given < 1000;

export const WRONG_ENCRYPTION_FIELDS = {
  names: /^(storage)?encrypt|^kms/,
  fault: 'does not encrypt it: use kms_key_id, such as "master"',
};
export const IMMUTABLE_FIELDS = {
  names: /^(engine|version|tier|instancetype|vpcid|dnsname|kms|encrypt)/,
  fault: 'cannot be changed once it is made',
};

export const IMMUTABLE_DATABASE_FIELDS = {
  ...IMMUTABLE_FIELDS,
  names: /^(engine|tier|vpcid|dnsname|kms|encrypt)/,
};

export const CREATION_FIELDS = {
  name: (example: string) => Name('Unique in the tenant.', example),
  tier: () =>
    OneOf(
      '`dedicated` (the default) is a server of its own. `shared` is a part of a shared server. `hosted` is a project at Neon.',
      TIERS,
      optional,
    ),
  version: (example: string) =>
    Field(
      'One of the versions in `GET /database-engines`. The first listed is the default.',
      example,
      {
        optional: true,
        schema: { type: 'string', maxLength: 32 },
        tidy: (given) => (isVersionNumber(given) ? String(given) : trimmed(given)),
        fault: (value) => textFault(value, { max: 32 }),
      },
    ),
  vpc: () =>
    Ref("The VPC to run in. Without it, the tenant's default VPC is used.", 'default', optional),
  kmsKey: () => KmsKeyId('Encrypts its disk and its snapshots, under this key:'),
  ttl: () =>
    Int('Deletes it automatically this many seconds after this request.', 3600, {
      min: 1,
      max: YEAR_SECONDS,
      optional: true,
      zeroIsUnset: true,
    }),
};
