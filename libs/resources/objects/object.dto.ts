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
import type { Bucket } from './bucket.entity.js';
import type { Entry } from './listing.js';
import { MAX_KEY_BYTES } from './names.js';
import type { ListedObject } from './object.entity.js';
import { MAX_PARTS } from './upload.entity.js';

const METHODS = ['GET', 'PUT'] as const;
const WEEK_SECONDS = 7 * 24 * 3600;
const EXAMPLE_SHA256 = '2cf24dba5fb0a30e26e83b2ac5b9e29e1b161e5c1fa7425e73043362938b9824';

const optional = { optional: true };
const PART_OF_KEY = { max: MAX_KEY_BYTES, optional: true, verbatim: true };

export class ListQuery extends OmitType(PageQuery, ['cursor']) {
  @Text('`meta.next_cursor` of the page before.', '', { max: 2 * MAX_KEY_BYTES, optional: true })
  cursor?: string;
  @Text('Only keys that begin with this.', '', PART_OF_KEY) prefix?: string;
  @Text('Keys that have this after the prefix are listed once, up to it.', '', PART_OF_KEY)
  delimiter?: string;
}

export class VersionQuery {
  @Text('By default the latest. `null` is the one that has no id.', '', { max: 64, optional: true })
  versionId?: string;
}

export class BeginUploadDto {
  @Text('Of the object.', 'video/mp4', { max: 255, optional: true }) content_type?: string;
}

export class PartQuery {
  @Int('From 1, with no gap in the end.', 1, { min: 1, max: MAX_PARTS }) part!: number;
}

export class PresignDto {
  @OneOf('What the URL allows.', METHODS, { default: 'GET' }) method!: (typeof METHODS)[number];
  @Int('For how long.', 900, { min: 1, max: WEEK_SECONDS, default: 900, zeroIsUnset: true })
  expiry_seconds!: number;
}

export class PresignedQuery {
  @Int('As in the URL that was given.', 1_768_469_400, { min: 0, max: 1e12 }) expires!: number;
  @Text('As in the URL that was given.', '', { max: 255 }) signature!: string;
  @OneOf('Only a reminder: the signature covers the real one.', METHODS, optional) method?: string;
}

export class PresignedDto {
  @Out('It needs no key.', 'http://127.0.0.1:8080/storage/presigned/photos/cat.jpg?…') url!: string;
  @Out('What it allows.', 'GET', { enum: METHODS }) method!: string;
  @Out('Until when.', EXAMPLE_TIME) expires_at!: Date;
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
  @Out('It is the newest version of its key.', true) is_latest!: boolean;
  @Out('Its length.', 5) size_bytes!: number;
  @Out('As it was put. Empty for a delete marker.', 'image/jpeg') content_type!: string;
  @Out('SHA-256, unless it came in parts through S3.', EXAMPLE_SHA256, optional) checksum?: string;
  @Out('Only what is whole is ever shown.', 'AVAILABLE', optional) upload_status?: string;
  @Out('Set on a delete marker.', EXAMPLE_TIME, optional) deleted_at?: Date;
}

/** An `ObjectDto`, or with a `delimiter` a prefix, which has only these three. */
export class EntryDto extends PartialType(ObjectDto) {
  @Out("Its bucket's name.", 'photos') declare bucket: string;
  @Out('The key, or the prefix.', 'cat.jpg') declare key: string;
  @Out('It stands for every key that begins with it.', true, optional) is_prefix?: boolean;
}

export class UploadDto extends OwnedDto {
  @Out("Its bucket's name.", 'photos') bucket!: string;
  @Out('Where the object will be.', 'film.mp4') key!: string;
}

export class PartDto {
  @Out('Its upload.', EXAMPLE_ID) upload_id!: string;
  @Out('As given.', 1) part_number!: number;
  @Out('Its length.', 5) size_bytes!: number;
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
    content_type: object.description['content-type'] ?? '',
    checksum: object.sha256 ?? undefined,
    ...(object.isMarker ? { deleted_at: object.createdAt } : { upload_status: 'AVAILABLE' }),
  });

export const presentEntry = (bucket: Bucket, { name, object }: Entry): EntryDto =>
  object ? presentObject(bucket, object) : { bucket: bucket.name, key: name, is_prefix: true };
