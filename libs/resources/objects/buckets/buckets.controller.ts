import { Body, Controller, Param, Query } from '@nestjs/common';
import { ApiTags } from '@nestjs/swagger';
import { CommandGroup, PageQuery, Route } from '#platform';
import {
  BucketDto,
  CreateBucketDto,
  DeleteBucketQuery,
  presentBucket,
  UpdateBucketDto,
  UpdatedDto,
  VersioningDto,
} from './bucket.dto.js';
import { BucketsService } from './buckets.service.js';

@ApiTags('Storage')
@CommandGroup('bucket', { about: 'Object storage' })
@Controller()
export class BucketsController {
  constructor(private readonly buckets: BucketsService) {}

  @Route('POST /storage/buckets', {
    id: 'Buckets_create',
    summary: 'Make a bucket',
    access: 'storage:write',
    status: 201,
    returns: BucketDto,
  })
  async create(@Body() { name, is_public: isPublic }: CreateBucketDto) {
    return presentBucket(await this.buckets.create(name, isPublic));
  }

  @Route('GET /storage/buckets', {
    id: 'Buckets_list',
    summary: 'List buckets',
    access: 'storage:read',
    returns: [BucketDto],
  })
  async list(@Query() query: PageQuery) {
    return (await this.buckets.list(query)).map(presentBucket);
  }

  @Route('GET /storage/buckets/:bucket', {
    id: 'Buckets_get',
    summary: 'Read a bucket',
    access: 'storage:read',
    returns: BucketDto,
  })
  async get(@Param('bucket') ref: string) {
    return presentBucket(await this.buckets.get(ref));
  }

  @Route('PATCH /storage/buckets/:bucket', {
    id: 'Buckets_update',
    summary: 'Make a bucket public or private',
    access: 'storage:write',
    returns: BucketDto,
  })
  async update(@Param('bucket') ref: string, @Body() request: UpdateBucketDto) {
    return presentBucket(await this.buckets.setPublic(ref, request.is_public));
  }

  @Route('PATCH /storage/buckets/:bucket/versioning', {
    id: 'Buckets_setVersioning',
    summary: 'Switch versioning on or off',
    access: 'storage:write',
    returns: UpdatedDto,
  })
  async setVersioning(@Param('bucket') ref: string, @Body() { enabled }: VersioningDto) {
    await this.buckets.setVersioning(ref, enabled);
    return { status: 'updated' };
  }

  @Route('DELETE /storage/buckets/:bucket', {
    id: 'Buckets_delete',
    isDestructive: true,
    summary: 'Delete a bucket',
    description: 'If the bucket is not empty, the answer is 409, unless `force` is set.',
    access: 'storage:delete',
    status: 204,
  })
  delete(@Param('bucket') ref: string, @Query() { force }: DeleteBucketQuery) {
    return this.buckets.delete(ref, force);
  }
}
