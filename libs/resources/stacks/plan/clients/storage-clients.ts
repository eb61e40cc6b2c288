import { Injectable } from '@nestjs/common';
import { CACHE_ENGINE_NAME } from '#engines';
import {
  DatastoreCreator,
  DatastoresService,
  DatastoresStore,
  DatastoreUpdates,
  presentCache,
  presentDatabase,
  RestoresService,
} from '#resources/datastores';
import type { CreateDatabaseDto } from '#resources/datastores';
import { BucketsService, presentBucket } from '#resources/objects';
import type { CreateBucketDto, UpdateBucketDto } from '#resources/objects';
import { presentSecret, SecretsService } from '#resources/secrets';
import type { NewVersionDto } from '#resources/secrets';
import { newVolumeOf, presentVolume, VolumesService } from '#resources/volumes';
import type { CreateVolumeDto, VolumeChangesDto } from '#resources/volumes';
import type { Clients } from './client.js';
import { definedIn } from '#platform';

/** Volumes, databases, caches, buckets and secrets. */
@Injectable()
export class StorageClients {
  constructor(
    private readonly volumes: VolumesService,
    private readonly datastores: DatastoresService,
    private readonly datastoreRows: DatastoresStore,
    private readonly datastoreCreator: DatastoreCreator,
    private readonly datastoreUpdates: DatastoreUpdates,
    private readonly restores: RestoresService,
    private readonly buckets: BucketsService,
    private readonly secrets: SecretsService,
  ) {}

  readonly of = {
    Volume: {
      get: async (ref) => presentVolume(await this.volumes.get(ref)),
      create: (request: CreateVolumeDto) => this.volumes.create(newVolumeOf(request)),
      update: async (ref, { size_gb: sizeGb, ...backups }: VolumeChangesDto) => {
        if (Object.keys(definedIn(backups)).length > 0) await this.volumes.setBackups(ref, backups);
        if (sizeGb !== undefined) await this.volumes.resize(ref, sizeGb);
      },
      delete: (ref) => this.volumes.delete(ref),
    },
    Database: {
      get: async (ref) => {
        const database = presentDatabase(await this.datastoreRows.get('database', ref));
        return { ...database, allocated_storage_gb: database.allocated_storage };
      },
      create: (request: CreateDatabaseDto, { fields: { clone_of: source } }) =>
        typeof source === 'string'
          ? this.restores.clone(source, request)
          : this.datastoreCreator.create('database', request.engine, request),
      update: (ref, request) => this.datastoreUpdates.update('database', ref, request),
      delete: (ref) => this.datastores.delete('database', ref),
    },
    Cache: {
      get: async (ref) => presentCache(await this.datastoreRows.get('cache', ref)),
      create: (request) => this.datastoreCreator.create('cache', CACHE_ENGINE_NAME, request),
      update: (ref, request) => this.datastoreUpdates.update('cache', ref, request),
      delete: (ref) => this.datastores.delete('cache', ref),
    },
    Bucket: {
      get: async (ref) => presentBucket(await this.buckets.get(ref)),
      create: ({ name, is_public }: CreateBucketDto) => this.buckets.create(name, is_public),
      update: (ref, { is_public }: UpdateBucketDto) => this.buckets.setPublic(ref, is_public),
      delete: (ref, withContents) => this.buckets.delete(ref, withContents),
    },
    Secret: {
      get: async (ref) => presentSecret(await this.secrets.get(ref)),
      create: (request) => this.secrets.create(request),
      update: (ref, { value }: NewVersionDto) => this.secrets.addVersion(ref, value, undefined),
      delete: (ref) => this.secrets.delete(ref),
    },
  } satisfies Clients;
}
