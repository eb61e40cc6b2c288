import { EXAMPLE_TIME, Flag, Out, OwnedDto, presentOwned, Refuses, Text } from '#platform';
import type { Bucket } from './bucket.entity.js';

const PUBLIC = 'Anyone may read its objects at `/s3/<bucket>/<key>`, but not list them.';

@Refuses(
  { names: /^(encrypt|kms)/, fault: 'is not offered: objects are kept unencrypted' },
  { names: /^versioning/, fault: 'is set with PATCH /storage/buckets/:bucket/versioning' },
)
export class CreateBucketDto {
  @Text('3 to 63 of `a-z0-9.-`, and unique among all tenants.', 'photos', { max: 255 })
  name!: string;
  @Flag(PUBLIC, { default: false }) is_public!: boolean;
}

export class UpdateBucketDto {
  @Flag(PUBLIC) is_public!: boolean;
}

export class VersioningDto {
  @Flag('Turning versioning off keeps the versions that exist.') enabled!: boolean;
}

export class DeleteBucketQuery {
  @Flag('Also deletes all objects in the bucket.', { default: false }) force!: boolean;
}

export class UpdatedDto {
  @Out('Always `updated`.', 'updated') status!: string;
}

export class BucketDto extends OwnedDto {
  @Out('Unique among all tenants.', 'photos') name!: string;
  @Out(PUBLIC, false) is_public!: boolean;
  @Out('Whether a put or a delete keeps the previous object as a version.', false)
  versioning_enabled!: boolean;
  @Out('Always false, since objects are stored unencrypted.', false) encryption_enabled!: boolean;
  @Out('The size of all versions, and of the parts of unfinished uploads.', 1024)
  used_bytes!: number;
  @Out('How many objects it holds, counting old versions and delete markers.', 1)
  version_count!: number;
  @Out('When it or its contents last changed.', EXAMPLE_TIME) updated_at!: Date;
}

export const presentBucket = (bucket: Bucket): BucketDto =>
  presentOwned(bucket, {
    name: bucket.name,
    is_public: bucket.isPublic,
    versioning_enabled: bucket.versioning === 'enabled',
    encryption_enabled: false,
    used_bytes: bucket.usedBytes,
    version_count: bucket.versionCount,
    updated_at: bucket.updatedAt,
  });
