import { OmitType, PartialType } from '@nestjs/swagger';
import {
  EXAMPLE_ID,
  EXAMPLE_TIME,
  Int,
  OneOf,
  Out,
  OwnedDto,
  PageQuery,
  presentOwned,
  Text,
} from '#platform';
import type { Bucket } from './buckets/bucket.entity.js';
import { MAX_KEY_BYTES } from './object-keys.js';
import type { ListEntry } from './object-listing.store.js';
import type { ListedObject } from './object.entity.js';
import { MAX_PARTS } from './uploads/upload.entity.js';

const METHODS = ['GET', 'PUT'] as const;
const WEEK_SECONDS = 7 * 24 * 3600;
const EXAMPLE_SHA256 = '2cf24dba5fb0a30e26e83b2ac5b9e29e1b161e5c1fa7425e73043362938b9824';

const optional = { optional: true };
const PART_OF_KEY = { max: MAX_KEY_BYTES, optional: true, verbatim: true };

export class ListQuery extends OmitType(PageQuery, ['cursor']) {
  @Text('`meta.next_cursor` of the page before.', '', { max: 2 * MAX_KEY_BYTES, optional: true })
  cursor?: string;
  @Text('Only keys that begin with this.', '', PART_OF_KEY) prefix?: string;
  @Text(
    'Keys that contain this after the prefix are grouped into one entry, which ends with it.',
    '',
    PART_OF_KEY,
  )
  delimiter?: string;
}

export class VersionQuery {
  @Text('By default, the latest version. `null` names the version that has no id.', '', {
    max: 64,
    optional: true,
  })
  versionId?: string;
}

export class BeginUploadDto {
  @Text("The object's content type.", 'video/mp4', { max: 255, optional: true })
  content_type?: string;
}

export class PartQuery {
  @Int(
    "The part's number. When the upload is completed, the numbers must run from 1 without a gap.",
    1,
    { min: 1, max: MAX_PARTS },
  )
  part!: number;
}

export class PresignDto {
  @OneOf('The HTTP method that the URL allows.', METHODS, { default: 'GET' })
  method!: (typeof METHODS)[number];
  @Int('How long the URL works.', 900, {
    min: 1,
    max: WEEK_SECONDS,
    default: 900,
    zeroIsUnset: true,
  })
  expiry_seconds!: number;
}

export class PresignedQuery {
  @Int('Part of the presigned URL. Leave it unchanged.', 1_768_469_400, { min: 0, max: 1e12 })
  expires!: number;
  @Text('Part of the presigned URL. Leave it unchanged.', '', { max: 255 }) signature!: string;
  @OneOf("Only informative. The signature covers the request's own method.", METHODS, optional)
  method?: string;
}

export class PresignedDto {
  @Out(
    'The URL, which works without an API key.',
    'http://127.0.0.1:8080/storage/presigned/photos/cat.jpg?…',
  )
  url!: string;
  @Out('The HTTP method that the URL allows.', 'GET', { enum: METHODS }) method!: string;
  @Out('When the URL stops working.', EXAMPLE_TIME) expires_at!: Date;
}

export class ObjectDto extends OwnedDto {
  @Out(
    'Names it in the installation.',
    `arn:cloudyard:storage:local:${EXAMPLE_ID}:object/photos/cat.jpg`,
  )
  arn!: string;
  @Out("Its bucket's name.", 'photos') bucket!: string;
  @Out('Exactly as it was given.', 'cat.jpg') key!: string;
  @Out('Empty if it was put while versioning was not on.', '') version_id!: string;
  @Out('Whether it is the newest version of its key.', true) is_latest!: boolean;
  @Out('Its size.', 5) size_bytes!: number;
  @Out('The content type that it was put with. Empty for a delete marker.', 'image/jpeg')
  content_type!: string;
  @Out('Its SHA-256, unless it was uploaded in parts through S3.', EXAMPLE_SHA256, optional)
  checksum?: string;
  @Out(
    'Always `AVAILABLE`, since only complete objects are shown. A delete marker has none.',
    'AVAILABLE',
    optional,
  )
  upload_status?: string;
  @Out('Set on a delete marker.', EXAMPLE_TIME, optional) deleted_at?: Date;
}

/** An `ObjectDto`, or with a `delimiter` a common prefix, which has only the three fields below. */
export class EntryDto extends PartialType(ObjectDto) {
  @Out("Its bucket's name.", 'photos') declare bucket: string;
  @Out('The key, or the prefix.', 'cat.jpg') declare key: string;
  @Out('True if the entry stands for every key that begins with `key`.', true, optional)
  is_prefix?: boolean;
}

export class UploadDto extends OwnedDto {
  @Out("Its bucket's name.", 'photos') bucket!: string;
  @Out('The key that the object will have.', 'film.mp4') key!: string;
}

export class PartDto {
  @Out('Its upload.', EXAMPLE_ID) upload_id!: string;
  @Out("The part's number.", 1) part_number!: number;
  @Out('Its size.', 5) size_bytes!: number;
  @Out('Its SHA-256.', EXAMPLE_SHA256) etag!: string;
}

export const presentObject = ({ name }: Bucket, object: ListedObject): ObjectDto =>
  presentOwned(object, {
    arn: `arn:cloudyard:storage:local:${object.tenantId}:object/${name}/${object.key}`,
    bucket: name,
    key: object.key,
    version_id: object.versionId,
    is_latest: object.isLatest,
    size_bytes: object.sizeBytes,
    content_type: object.metadata['content-type'] ?? '',
    checksum: object.sha256 ?? undefined,
    ...(object.isMarker ? { deleted_at: object.createdAt } : { upload_status: 'AVAILABLE' }),
  });

export const presentEntry = (bucket: Bucket, { name, object }: ListEntry): EntryDto =>
  object ? presentObject(bucket, object) : { bucket: bucket.name, key: name, is_prefix: true };
