import { Injectable } from '@nestjs/common';
import { assertPermittedOn } from '#platform';
import type { Download } from '#platform';
import { Blobs } from '#resources/blobs';
import type { IncomingBody } from '../body-receiver.js';
import { BucketsService } from '../buckets/buckets.service.js';
import { needsBody, rangeIn } from '../conditional-requests.js';
import { checkedKey, pathAfter } from '../object-keys.js';
import { checkedHeader, metadataIn } from '../object-metadata.js';
import type { StoredObject } from '../object.entity.js';
import { ObjectsService, validatorsOf } from '../objects.service.js';
import type { ObjectTarget } from '../objects.service.js';
import { StorageError } from '../storage-error.js';
import { checksumElement, checksumHeader, quoted, versionHeader } from './action.js';
import type { Action, S3Response } from './action.js';
import { BatchDelete } from './batch-delete.js';
import type { S3Request } from './s3-request.js';

const COPY_SOURCE = 'x-amz-copy-source';

const OVERRIDES = [
  'content-type',
  'content-language',
  'content-encoding',
  'content-disposition',
  'cache-control',
  'expires',
].map((name) => `response-${name}`);

export const isCopy = ({ headers }: S3Request): boolean => COPY_SOURCE in headers;

@Injectable()
export class ObjectActions {
  constructor(
    private readonly blobs: Blobs,
    private readonly buckets: BucketsService,
    private readonly objects: ObjectsService,
    private readonly batchDelete: BatchDelete,
  ) {}

  readonly all: Action[] = [
    ...(['GET', 'HEAD'] as const).map<Action>((method) => ({
      route: `${method} /bucket/key`,
      refusedParams: [
        'acl',
        'attributes',
        'legal-hold',
        'partNumber',
        'retention',
        'tagging',
        'torrent',
        'uploadId',
      ],
      access: 'storage:read',
      run: (request) => this.get(request),
    })),
    {
      route: 'PUT /bucket/key',
      access: 'storage:write',
      isSlow: isCopy,
      run: (request) => (isCopy(request) ? this.copy(request) : this.put(request)),
    },
    {
      route: 'DELETE /bucket/key',
      allowedParams: ['versionId'],
      access: 'storage:delete',
      run: async (request) => {
        const version = await this.objects.delete(
          await this.targetOf(request),
          request.query.get('versionId'),
        );
        const marker = version?.isMarker ? 'true' : undefined;
        return {
          status: 204,
          headers: { ...versionHeader(version), 'x-amz-delete-marker': marker },
        };
      },
    },
    {
      route: 'POST /bucket?delete',
      access: 'storage:delete',
      run: (request) => this.batchDelete.run(request),
    },
  ];

  async targetOf({ bucket, key, headers }: S3Request): Promise<ObjectTarget> {
    return { bucket: await this.buckets.get(bucket), key, headers, protocol: 's3' };
  }

  /** The object that `x-amz-copy-source` names, and its bytes as the body of the copy. */
  async copySourceOf({
    headers,
  }: S3Request): Promise<{ source: StoredObject; incoming: IncomingBody }> {
    const header = headers[COPY_SOURCE];
    if (header === undefined) throw new Error(`Only a request with ${COPY_SOURCE} is a copy`);
    const path = header.replace(/^\/?/, '/');
    const name = pathAfter(path, 0).replace(/\/.*/s, '');
    assertPermittedOn('storage:read', name);
    const key = pathAfter(path, 0).slice(name.length + 1);
    const versionId = /\?versionId=(.*)$/.exec(path)?.[1];
    const source = await this.objects.get(await this.buckets.get(name), checkedKey(key), versionId);
    if (!needsBody(headers, validatorsOf(source, 's3'), `${COPY_SOURCE}-`)) {
      throw new StorageError('PreconditionFailed', 'The source has not changed.');
    }
    const rangeHeader = headers[`${COPY_SOURCE}-range`];
    const range = rangeIn(rangeHeader, source.sizeBytes);
    if (rangeHeader && !range)
      throw new StorageError('InvalidArgument', 'The range must be bytes=first-last.');
    const sizeBytes = range ? range.end - range.start : source.sizeBytes;
    const algorithm = source.checksum?.algorithm;
    const checksum = algorithm && { algorithm, claimed: () => undefined };
    return {
      source,
      incoming: { sizeBytes, checksum, bytes: this.blobs.read(source.blobs, range) },
    };
  }

  private async get(request: S3Request): Promise<Download> {
    const { query, headers } = request;
    const target = await this.targetOf(request);
    const object = await this.objects.get(target.bucket, target.key, query.get('versionId'));
    const overrides = [...query]
      .filter(([name]) => OVERRIDES.includes(name))
      .map(([name, value]): [string, string] => [
        name.replace('response-', ''),
        checkedHeader(name, Buffer.from(value).toString('latin1')),
      ]);
    const wantsChecksum = headers['x-amz-checksum-mode']?.toUpperCase() === 'ENABLED';
    return this.objects.download(target, object, (isWhole) => ({
      ...Object.fromEntries(overrides),
      ...versionHeader(object),
      ...checksumHeader(isWhole && wantsChecksum ? object.checksum : null),
    }));
  }

  private async put(request: S3Request): Promise<S3Response> {
    const target = await this.targetOf(request);
    const object = await this.objects.put(target, metadataIn(target.headers), request.incoming());
    const etag = quoted(object.etag);
    return { headers: { etag, ...versionHeader(object), ...checksumHeader(object.checksum) } };
  }

  private async copy(request: S3Request): Promise<S3Response> {
    const target = await this.targetOf(request);
    const { source, incoming } = await this.copySourceOf(request);
    const isReplaced = request.headers['x-amz-metadata-directive']?.toUpperCase() === 'REPLACE';
    const metadata = isReplaced ? metadataIn(target.headers) : source.metadata;
    const object = await this.objects.put(target, metadata, incoming);
    const result = { ETag: quoted(object.etag), LastModified: object.createdAt };
    return {
      headers: versionHeader(object),
      xml: ['CopyObjectResult', { ...result, ...checksumElement(object.checksum) }],
    };
  }
}
