import { Body, Controller, Param, Query, Req } from '@nestjs/common';
import { ApiTags } from '@nestjs/swagger';
import type { FastifyRequest } from 'fastify';
import { CommandGroup, invalidField, Page, PageQuery, Route } from '#platform';
import type { Bucket } from './bucket.entity.js';
import { BucketsService } from './buckets.service.js';
import { cursorOf, Listing, nameIn } from './listing.js';
import { descriptionIn } from './names.js';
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
import { Presigning } from './presigning.js';
import { addressOf, incomingOf, Key } from './requests.js';
import { Versions } from './versions.js';

const READ = { access: 'storage:read', isTraffic: true } as const;
const DOWNLOAD = {
  description:
    'It heeds `Range`, `If-Range` and the `If-…` conditions. The ETag is its `checksum`.',
  returns: 'application/octet-stream',
  isTraffic: true,
} as const;
const UPLOAD = {
  description:
    'Up to 5 GiB. A wrong `X-Content-Sha256` is a 409. It heeds `If-Match` and `If-None-Match: *`.',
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
    private readonly versions: Versions,
    private readonly listing: Listing,
    private readonly presigning: Presigning,
  ) {}

  @Route('GET /storage/:bucket', {
    id: 'Objects_list',
    ...READ,
    summary: 'List objects, by key',
    returns: [EntryDto],
  })
  async list(@Param('bucket') ref: string, @Query() query: ListQuery) {
    const bucket = await this.buckets.get(ref);
    const { entries, next } = await this.listing.of(bucket, {
      ...query,
      after: nameIn(query.cursor),
    });
    return new Page(entries, next && cursorOf(next)).map((entry) => presentEntry(bucket, entry));
  }

  @Route('PUT /storage/:bucket/*key', {
    id: 'Objects_put',
    ...UPLOAD,
    summary: 'Put an object',
    access: 'storage:write',
  })
  async put(@Param('bucket') ref: string, @Key() key: string, @Req() request: FastifyRequest) {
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
    @Key() key: string,
    @Query() { versionId }: VersionQuery,
    @Req() request: FastifyRequest,
  ) {
    return this.download(request, await this.buckets.get(ref), key, versionId);
  }

  @Route('DELETE /storage/:bucket/*key', {
    id: 'Objects_delete',
    isDestructive: true,
    summary: 'Delete an object, or one version of it',
    description: 'A key that has no object is no error.',
    access: 'storage:delete',
    status: 204,
    isTraffic: true,
  })
  async delete(
    @Param('bucket') ref: string,
    @Key() key: string,
    @Query() { versionId }: VersionQuery,
    @Req() request: FastifyRequest,
  ) {
    await this.objects.delete(addressOf(request, await this.buckets.get(ref), key), versionId);
  }

  @Route('GET /storage/versions/:bucket/*key', {
    id: 'Objects_listVersions',
    ...READ,
    summary: "List an object's versions, newest first",
    returns: [ObjectDto],
  })
  async listVersions(@Param('bucket') ref: string, @Key() key: string, @Query() query: PageQuery) {
    const bucket = await this.buckets.get(ref);
    return (await this.versions.of(bucket, key, query)).map((it) => presentObject(bucket, it));
  }

  @Route('POST /storage/presign/:bucket/*key', {
    id: 'Objects_presign',
    summary: 'Make a URL that needs no key',
    description: 'One for `PUT` also needs `storage:write`. It ends with the key that made it.',
    access: 'storage:read',
    returns: PresignedDto,
  })
  async presign(
    @Param('bucket') ref: string,
    @Key() key: string,
    @Body() wanted: PresignDto,
    @Req() { protocol, host, query }: FastifyRequest,
  ) {
    const astray = ['method', 'expiry_seconds'].find((name) => name in (query as object));
    if (astray) throw invalidField(astray, 'must be in the body, and not in the query');
    return this.presigning.sign(`${protocol}://${host}`, await this.buckets.get(ref), key, wanted);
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
    @Key() key: string,
    @Query() query: PresignedQuery,
    @Req() request: FastifyRequest,
  ) {
    return this.download(request, await this.presigning.admit(request, name, key, query), key);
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
    @Key() key: string,
    @Query() query: PresignedQuery,
    @Req() request: FastifyRequest,
  ) {
    return this.upload(request, await this.presigning.admit(request, name, key, query), key);
  }

  private async upload(request: FastifyRequest, bucket: Bucket, key: string) {
    const at = addressOf(request, bucket, key);
    const object = await this.objects.put(at, descriptionIn(at.headers), incomingOf(request));
    return presentObject(bucket, object);
  }

  private async download(request: FastifyRequest, bucket: Bucket, key: string, versionId?: string) {
    const object = await this.objects.get(bucket, key, versionId);
    const name = encodeURIComponent(key.split('/').at(-1) ?? '').replace(/['()*]/g, '_');
    return this.objects.download(addressOf(request, bucket, key), object, () => ({
      'content-disposition': `attachment; filename*=UTF-8''${name}`,
      'x-content-sha256': object.sha256 ?? undefined,
    }));
  }
}
