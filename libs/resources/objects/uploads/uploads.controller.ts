import { Body, Controller, Param, Query, Req } from '@nestjs/common';
import { ApiTags } from '@nestjs/swagger';
import type { FastifyRequest } from 'fastify';
import { CommandGroup, Postponed, presentOwned, Route } from '#platform';
import { BucketsService } from '../buckets/buckets.service.js';
import { metadataIn } from '../object-metadata.js';
import {
  BeginUploadDto,
  ObjectDto,
  PartDto,
  PartQuery,
  presentObject,
  UploadDto,
} from '../object.dto.js';
import { ObjectsService } from '../objects.service.js';
import { incomingOf, ObjectKey, targetOf } from '../rest-requests.js';
import { StorageError } from '../storage-error.js';
import { UploadsService } from './uploads.service.js';

const access = 'storage:write';

@ApiTags('Storage')
@CommandGroup('upload', { about: 'Objects that are sent in parts' })
@Controller()
export class UploadsController {
  constructor(
    private readonly buckets: BucketsService,
    private readonly objects: ObjectsService,
    private readonly uploads: UploadsService,
  ) {}

  @Route('POST /storage/multipart/init/:bucket/*key', {
    id: 'Uploads_begin',
    summary: 'Begin an upload in parts',
    description: 'The upload is aborted after a day without a new part.',
    access,
    status: 201,
    returns: UploadDto,
  })
  async begin(
    @Param('bucket') ref: string,
    @ObjectKey() key: string,
    @Body() request: BeginUploadDto,
  ) {
    const bucket = await this.buckets.get(ref);
    const metadata = metadataIn({ 'content-type': request.content_type });
    const upload = await this.uploads.begin(bucket, key, metadata);
    return presentOwned(upload, { bucket: bucket.name, key });
  }

  @Route('PUT /storage/multipart/upload/:id/parts', {
    id: 'Uploads_putPart',
    summary: 'Put a part',
    description: 'Up to 5 GiB, in any order. A wrong `X-Content-Sha256` is a 409.',
    access,
    returns: PartDto,
    isTraffic: true,
    takesStream: true,
  })
  async putPart(
    @Param('id') id: string,
    @Query() { part }: PartQuery,
    @Req() request: FastifyRequest,
  ) {
    const open = await this.uploads.getOpen(id);
    const { sizeBytes, sha256 } = await this.uploads.putPart(open, part, incomingOf(request));
    return { upload_id: open.upload.id, part_number: part, size_bytes: sizeBytes, etag: sha256 };
  }

  @Route('POST /storage/multipart/complete/:id', {
    id: 'Uploads_complete',
    summary: 'Make an object of the parts',
    description: 'All parts are read once more, to compute the SHA-256 of the whole object.',
    access,
    returns: ObjectDto,
  })
  async complete(@Param('id') id: string, @Req() request: FastifyRequest) {
    const { upload, bucket } = await this.uploads.getOpen(id);
    const parts = await this.uploads.partsOf(upload);
    const gap = parts.length === 0 ? 0 : parts.findIndex(({ number }, at) => number !== at + 1);
    if (gap >= 0) throw new StorageError('InvalidPart', `Part ${gap + 1} has not been put.`);
    return new Postponed(async (keep) => {
      const sha256 = (await this.uploads.checksumOf('sha256', parts, request.socket)).toString(
        'hex',
      );
      const target = targetOf(request, bucket, upload.key);
      return this.objects.withBucketLock(bucket, async () => {
        const object = await this.uploads.complete(target, upload, parts, {
          sha256,
          checksum: null,
        });
        return keep(presentObject(bucket, object));
      });
    });
  }

  @Route('DELETE /storage/multipart/abort/:id', {
    id: 'Uploads_abort',
    isDestructive: false,
    summary: 'Abort an upload in parts',
    access,
    status: 204,
  })
  async abort(@Param('id') id: string) {
    await this.uploads.abort(await this.uploads.getOpen(id));
  }
}
