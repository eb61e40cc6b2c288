import { Injectable } from '@nestjs/common';
import { currentActor } from '#platform';
import { BucketsService, MAX_BUCKETS } from '../buckets.service.js';
import { cursorOf, Listing, nameIn } from '../listing.js';
import { quoted, spellingOf } from './action.js';
import type { Action, Answer } from './action.js';
import type { S3Request } from './request.js';

const MAX_KEYS = 1000;
const LISTS = ['prefix', 'delimiter', 'max-keys', 'encoding-type'];
const VERSIONING = { off: undefined, enabled: 'Enabled', suspended: 'Suspended' };

@Injectable()
export class BucketActions {
  constructor(
    private readonly buckets: BucketsService,
    private readonly listing: Listing,
  ) {}

  readonly all: Action[] = [
    {
      line: 'GET /',
      takes: ['prefix', 'max-buckets', 'continuation-token'],
      access: 'storage:read',
      run: (request) => this.listBuckets(request),
    },
    {
      line: 'PUT /bucket',
      access: 'storage:write',
      isManagement: true,
      run: async ({ bucket }) => {
        const { name } = await this.buckets.create(bucket, false);
        return { headers: { location: `/${name}` } };
      },
    },
    {
      line: 'HEAD /bucket',
      access: 'storage:read',
      run: ({ bucket }) => this.buckets.get(bucket).then(() => ({})),
    },
    {
      line: 'DELETE /bucket',
      access: 'storage:delete',
      isManagement: true,
      run: ({ bucket }) => this.buckets.delete(bucket, false).then(() => ({ status: 204 })),
    },
    {
      line: 'GET /bucket?location',
      access: 'storage:read',
      run: ({ bucket }) =>
        this.buckets.get(bucket).then(() => ({ xml: ['LocationConstraint', ''] })),
    },
    {
      line: 'GET /bucket?versioning',
      access: 'storage:read',
      run: async ({ bucket }) => {
        const { versioning } = await this.buckets.get(bucket);
        return { xml: ['VersioningConfiguration', { Status: VERSIONING[versioning] }] };
      },
    },
    {
      line: 'GET /bucket?list-type',
      takes: [...LISTS, 'continuation-token', 'start-after', 'fetch-owner'],
      access: 'storage:read',
      run: (request) => this.listObjects(request),
    },
    {
      line: 'GET /bucket',
      takes: [...LISTS, 'marker'],
      access: 'storage:read',
      run: (request) => this.listObjects(request),
    },
  ];

  private async listBuckets(request: S3Request): Promise<Answer> {
    const [Prefix, after = ''] = [
      request.query.get('prefix'),
      nameIn(request.query.get('continuation-token')),
    ];
    const all = (await this.buckets.list({ limit: MAX_BUCKETS })).items
      .filter(({ name }) => name > after && name.startsWith(Prefix ?? ''))
      .sort((a, b) => (a.name < b.name ? -1 : 1));
    const page = all.slice(0, request.whole('max-buckets', MAX_BUCKETS, MAX_BUCKETS));
    const last = all.length > page.length ? page.at(-1) : undefined;
    const result = {
      Owner: { ID: currentActor().tenantId },
      Buckets: { Bucket: page.map((it) => ({ Name: it.name, CreationDate: it.createdAt })) },
      Prefix,
      ContinuationToken: last && cursorOf(last.name),
    };
    return { xml: ['ListAllMyBucketsResult', result] };
  }

  /** ListObjectsV2, and the first version, which rclone uses for a provider that it does not know. */
  private async listObjects(request: S3Request): Promise<Answer> {
    const [prefix = '', delimiter, marker, token, startAfter] = [
      ...['prefix', 'delimiter', 'marker', 'continuation-token', 'start-after'],
    ].map((name) => request.query.get(name));
    const bucket = await this.buckets.get(request.bucket);
    const limit = request.whole('max-keys', MAX_KEYS, MAX_KEYS);
    const after = nameIn(token) ?? startAfter ?? marker;
    const { entries, next } = await this.listing.of(bucket, { prefix, delimiter, after, limit });

    const { EncodingType, spell } = spellingOf(request);
    const paging = request.query.has('list-type')
      ? {
          KeyCount: entries.length,
          StartAfter: spell(startAfter),
          ContinuationToken: token,
          NextContinuationToken: next && cursorOf(next),
        }
      : { Marker: spell(marker ?? ''), NextMarker: spell(next) };
    const result = {
      Name: bucket.name,
      Prefix: spell(prefix),
      Delimiter: spell(delimiter || undefined),
      ...paging,
      EncodingType,
      MaxKeys: limit,
      IsTruncated: next !== undefined,
      Contents: entries.map(
        ({ object }) =>
          object && {
            Key: spell(object.key),
            LastModified: object.createdAt,
            ETag: quoted(object.etag),
            Size: object.sizeBytes,
            StorageClass: 'STANDARD',
            Owner: { ID: object.tenantId },
          },
      ),
      CommonPrefixes: entries.filter((it) => !it.object).map((it) => ({ Prefix: spell(it.name) })),
    };
    return { xml: ['ListBucketResult', result] };
  }
}
