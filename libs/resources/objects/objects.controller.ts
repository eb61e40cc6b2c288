import { Body, Controller, Param, Query, Req } from '@nestjs/common';
import { ApiTags } from '@nestjs/swagger';
import type { FastifyRequest } from 'fastify';
import { CommandGroup, invalidField, Page, PageQuery, Route } from '#platform';
import type { Bucket } from './buckets/bucket.entity.js';
import { BucketsService } from './buckets/buckets.service.js';
import { cursorOf, entryNameOf, ObjectListingStore } from './object-listing.store.js';
import { metadataIn } from './object-metadata.js';
import { ObjectVersions } from './object-versions.js';
import {
  EntryDto,
  ListQuery,
  ObjectDto,
  presentEntry,
  presentObject,
  PresignDto,
  PresignedDto,
  PresignedQuery,
  VersionQuery,
} from './object.dto.js';
import { ObjectsService } from './objects.service.js';
import { PresignedUrls } from './presigned-urls.js';
import { incomingOf, ObjectKey, targetOf } from './rest-requests.js';

const READ = { access: 'storage:read', isTraffic: true } as const;
const DOWNLOAD = {
  description:
    "`Range`, `If-Range` and the `If-…` conditions are supported. The ETag is the object's `checksum`.",
  returns: 'application/octet-stream',
  isTraffic: true,
} as const;
const UPLOAD = {
  description:
    'Up to 5 GiB. A wrong `X-Content-Sha256` is a 409. `If-Match` and `If-None-Match: *` are supported.',
  status: 201,
  returns: ObjectDto,
  isTraffic: true,
  takesStream: true,
} as const;

@ApiTags('Storage')
@CommandGroup('object', { about: "A bucket's objects" })
@Controller()
export class ObjectsController {
  constructor(
    private readonly buckets: BucketsService,
    private readonly objects: ObjectsService,
    private readonly versions: ObjectVersions,
    private readonly listing: ObjectListingStore,
    private readonly presignedUrls: PresignedUrls,
  ) {}

  @Route('GET /storage/:bucket', {
    id: 'Objects_list',
    ...READ,
    summary: 'List objects, by key',
    returns: [EntryDto],
  })
  async list(@Param('bucket') ref: string, @Query() query: ListQuery) {
    const bucket = await this.buckets.get(ref);
    const { entries, next } = await this.listing.list(bucket, {
      ...query,
      after: entryNameOf(query.cursor),
    });
    return new Page(entries, next && cursorOf(next)).map((entry) => presentEntry(bucket, entry));
  }

  @Route('PUT /storage/:bucket/*key', {
    id: 'Objects_put',
    ...UPLOAD,
    summary: 'Put an object',
    access: 'storage:write',
  })
  async put(
    @Param('bucket') ref: string,
    @ObjectKey() key: string,
    @Req() request: FastifyRequest,
  ) {
    return this.upload(request, await this.buckets.get(ref), key);
  }

  @Route('GET /storage/:bucket/*key', {
    id: 'Objects_get',
    ...READ,
    ...DOWNLOAD,
    summary: 'Download an object',
  })
  async get(
    @Param('bucket') ref: string,
    @ObjectKey() key: string,
    @Query() { versionId }: VersionQuery,
    @Req() request: FastifyRequest,
  ) {
    return this.download(request, await this.buckets.get(ref), key, versionId);
  }

  @Route('DELETE /storage/:bucket/*key', {
    id: 'Objects_delete',
    isDestructive: true,
    summary: 'Delete an object, or one version of it',
    description: 'Deleting a key that has no object is not an error.',
    access: 'storage:delete',
    status: 204,
    isTraffic: true,
  })
  async delete(
    @Param('bucket') ref: string,
    @ObjectKey() key: string,
    @Query() { versionId }: VersionQuery,
    @Req() request: FastifyRequest,
  ) {
    await this.objects.delete(targetOf(request, await this.buckets.get(ref), key), versionId);
  }

  @Route('GET /storage/versions/:bucket/*key', {
    id: 'Objects_listVersions',
    ...READ,
    summary: "List an object's versions, newest first",
    returns: [ObjectDto],
  })
  async listVersions(
    @Param('bucket') ref: string,
    @ObjectKey() key: string,
    @Query() query: PageQuery,
  ) {
    const bucket = await this.buckets.get(ref);
    return (await this.versions.list(bucket, key, query)).map((version) =>
      presentObject(bucket, version),
    );
  }

  @Route('POST /storage/presign/:bucket/*key', {
    id: 'Objects_presign',
    summary: 'Make a URL that works without an API key',
    description:
      'A URL for `PUT` also needs `storage:write`. A URL stops working when the API key that made it does.',
    access: 'storage:read',
    returns: PresignedDto,
  })
  async presign(
    @Param('bucket') ref: string,
    @ObjectKey() key: string,
    @Body() wanted: PresignDto,
    @Req() { protocol, host, query }: FastifyRequest,
  ) {
    const misplaced = ['method', 'expiry_seconds'].find((name) => name in (query as object));
    if (misplaced) throw invalidField(misplaced, 'must be in the body, and not in the query');
    return this.presignedUrls.sign(
      `${protocol}://${host}`,
      await this.buckets.get(ref),
      key,
      wanted,
    );
  }

  @Route('GET /storage/presigned/:bucket/*key', {
    id: 'Objects_getPresigned',
    command: false,
    ...DOWNLOAD,
    summary: 'Download through a presigned URL',
    access: 'open',
  })
  async getPresigned(
    @Param('bucket') name: string,
    @ObjectKey() key: string,
    @Query() query: PresignedQuery,
    @Req() request: FastifyRequest,
  ) {
    return this.download(
      request,
      await this.presignedUrls.authenticate(request, name, key, query),
      key,
    );
  }

  @Route('PUT /storage/presigned/:bucket/*key', {
    id: 'Objects_putPresigned',
    command: false,
    ...UPLOAD,
    summary: 'Upload through a presigned URL',
    access: 'open',
  })
  async putPresigned(
    @Param('bucket') name: string,
    @ObjectKey() key: string,
    @Query() query: PresignedQuery,
    @Req() request: FastifyRequest,
  ) {
    return this.upload(
      request,
      await this.presignedUrls.authenticate(request, name, key, query),
      key,
    );
  }

  private async upload(request: FastifyRequest, bucket: Bucket, key: string) {
    const target = targetOf(request, bucket, key);
    const object = await this.objects.put(target, metadataIn(target.headers), incomingOf(request));
    return presentObject(bucket, object);
  }

  private async download(request: FastifyRequest, bucket: Bucket, key: string, versionId?: string) {
    const object = await this.objects.get(bucket, key, versionId);
    const name = encodeURIComponent(key.slice(key.lastIndexOf('/') + 1)).replace(/['()*]/g, '_');
    return this.objects.download(targetOf(request, bucket, key), object, () => ({
      'content-disposition': `attachment; filename*=UTF-8''${name}`,
      'x-content-sha256': object.sha256 ?? undefined,
    }));
  }
}
