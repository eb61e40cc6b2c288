import { Injectable } from '@nestjs/common';
import { currentActor } from '#platform';
import { BucketsService, MAX_BUCKETS } from '../buckets/buckets.service.js';
import { cursorOf, entryNameOf, ObjectListingStore } from '../object-listing.store.js';
import { keyEncodingOf, quoted } from './action.js';
import type { Action, S3Response } from './action.js';
import type { S3Request } from './s3-request.js';

const MAX_KEYS = 1000;
const LIST_PARAMS = ['prefix', 'delimiter', 'max-keys', 'encoding-type'];
const VERSIONING = { off: undefined, enabled: 'Enabled', suspended: 'Suspended' };

@Injectable()
export class BucketActions {
  constructor(
    private readonly buckets: BucketsService,
    private readonly listing: ObjectListingStore,
  ) {}

  readonly all: Action[] = [
    {
      route: 'GET /',
      allowedParams: ['prefix', 'max-buckets', 'continuation-token'],
      access: 'storage:read',
      run: (request) => this.listBuckets(request),
    },
    {
      route: 'PUT /bucket',
      access: 'storage:write',
      isManagement: true,
      run: async ({ bucket }) => {
        const { name } = await this.buckets.create(bucket, false);
        return { headers: { location: `/${name}` } };
      },
    },
    {
      route: 'HEAD /bucket',
      access: 'storage:read',
      run: ({ bucket }) => this.buckets.get(bucket).then(() => ({})),
    },
    {
      route: 'DELETE /bucket',
      access: 'storage:delete',
      isManagement: true,
      run: ({ bucket }) => this.buckets.delete(bucket, false).then(() => ({ status: 204 })),
    },
    {
      route: 'GET /bucket?location',
      access: 'storage:read',
      run: ({ bucket }) =>
        this.buckets.get(bucket).then(() => ({ xml: ['LocationConstraint', ''] })),
    },
    {
      route: 'GET /bucket?versioning',
      access: 'storage:read',
      run: async ({ bucket }) => {
        const { versioning } = await this.buckets.get(bucket);
        return { xml: ['VersioningConfiguration', { Status: VERSIONING[versioning] }] };
      },
    },
    {
      route: 'GET /bucket?list-type',
      allowedParams: [...LIST_PARAMS, 'continuation-token', 'start-after', 'fetch-owner'],
      access: 'storage:read',
      run: (request) => this.listObjects(request),
    },
    {
      route: 'GET /bucket',
      allowedParams: [...LIST_PARAMS, 'marker'],
      access: 'storage:read',
      run: (request) => this.listObjects(request),
    },
  ];

  private async listBuckets(request: S3Request): Promise<S3Response> {
    const Prefix = request.query.get('prefix');
    // Every name sorts after the empty string.
    const after = entryNameOf(request.query.get('continuation-token')) ?? '';
    const all = (await this.buckets.list({ limit: MAX_BUCKETS })).items
      .filter(({ name }) => name > after && (!Prefix || name.startsWith(Prefix)))
      .sort((a, b) => (a.name < b.name ? -1 : 1));
    const page = all.slice(0, request.integerParam('max-buckets', MAX_BUCKETS, MAX_BUCKETS));
    const last = all.length > page.length ? page.at(-1) : undefined;
    const result = {
      Owner: { ID: currentActor().tenantId },
      Buckets: {
        Bucket: page.map(({ name, createdAt }) => ({ Name: name, CreationDate: createdAt })),
      },
      Prefix,
      ContinuationToken: last && cursorOf(last.name),
    };
    return { xml: ['ListAllMyBucketsResult', result] };
  }

  /** ListObjectsV2, and the first version, which rclone uses for a provider that it does not know. */
  private async listObjects(request: S3Request): Promise<S3Response> {
    const { query } = request;
    const prefix = query.get('prefix') ?? '';
    const delimiter = query.get('delimiter');
    const marker = query.get('marker');
    const token = query.get('continuation-token');
    const startAfter = query.get('start-after');
    const bucket = await this.buckets.get(request.bucket);
    const limit = request.integerParam('max-keys', MAX_KEYS, MAX_KEYS);
    const after = entryNameOf(token) ?? startAfter ?? marker;
    const { entries, next } = await this.listing.list(bucket, { prefix, delimiter, after, limit });

    const { EncodingType, encode } = keyEncodingOf(request);
    const paging = request.query.has('list-type')
      ? {
          KeyCount: entries.length,
          StartAfter: encode(startAfter),
          ContinuationToken: token,
          NextContinuationToken: next && cursorOf(next),
        }
      : { Marker: encode(marker ?? ''), NextMarker: encode(next) };
    const result = {
      Name: bucket.name,
      Prefix: encode(prefix),
      Delimiter: encode(delimiter || undefined),
      ...paging,
      EncodingType,
      MaxKeys: limit,
      IsTruncated: next !== undefined,
      Contents: entries.map(
        ({ object }) =>
          object && {
            Key: encode(object.key),
            LastModified: object.createdAt,
            ETag: quoted(object.etag),
            Size: object.sizeBytes,
            StorageClass: 'STANDARD',
            Owner: { ID: object.tenantId },
          },
      ),
      CommonPrefixes: entries
        .filter((entry) => !entry.object)
        .map((entry) => ({ Prefix: encode(entry.name) })),
    };
    return { xml: ['ListBucketResult', result] };
  }
}
