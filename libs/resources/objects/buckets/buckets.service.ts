import { Injectable } from '@nestjs/common';
import { IsNull } from 'typeorm';
import {
  ApiError,
  BYTES_PER_GB,
  changedFields,
  currentActor,
  Database,
  FOR_NO_KEY_UPDATE,
  Handles,
  quote,
} from '#platform';
import type { Page, PageQuery } from '#platform';
import { Ledger } from '#reconcile';
import { History } from '#resources/history';
import { grantableOf, Quotas } from '#resources/identity';
import { StorageError } from '../storage-error.js';
import { bucketNameFault } from './bucket-name.js';
import { BUCKET, Bucket } from './bucket.entity.js';
import { BucketsStore } from './buckets.store.js';

export const MAX_BUCKETS = 100;
const MAX_VERSIONS = 10_000_000;
/** Quotas count in thousandths of a GB, and a smaller object must not count as nothing. */
const MIN_QUOTA_GB = 0.001;

const noSuchBucket = (name: string) =>
  new StorageError('NoSuchBucket', `There is no bucket ${quote(name)}.`);

@Injectable()
export class BucketsService {
  constructor(
    private readonly db: Database,
    private readonly store: BucketsStore,
    private readonly ledger: Ledger,
    private readonly quotas: Quotas,
    private readonly history: History,
  ) {}

  private get buckets() {
    return this.db.owned(Bucket, 'bucket').within({ deletedAt: IsNull() });
  }

  async create(name: string, isPublic: boolean): Promise<Bucket> {
    const fault = bucketNameFault(name);
    if (fault)
      throw new StorageError('InvalidBucketName', `name ${fault}`, { fields: { name: fault } });
    await this.quotas.lock();
    const existing = await this.store.findInAnyTenant(name);
    if (existing) {
      const isOwn = existing.tenantId === currentActor().tenantId;
      const message = `${isOwn ? 'This' : 'Another'} tenant has a bucket named ${quote(name)}. Choose a different name.`;
      const reason = isOwn ? 'BucketAlreadyOwnedByYou' : 'BucketAlreadyExists';
      throw new StorageError(reason, message, { fields: { name: 'is taken' } });
    }
    await this.buckets.assertBelowLimit(MAX_BUCKETS);
    const bucket = await this.buckets.insert({ name, isPublic });
    await this.history.record('bucket.create', bucket, { name, is_public: isPublic });
    return bucket;
  }

  list(query: PageQuery): Promise<Page<Bucket>> {
    return this.buckets.page(query);
  }

  @Handles(grantableOf('storage'))
  async get(ref: string): Promise<Bucket> {
    const bucket = (await this.store.findInAnyTenant(ref)) ?? (await this.buckets.lookUp(ref));
    if (bucket?.tenantId === currentActor().tenantId) return bucket;
    throw noSuchBucket(ref);
  }

  /**
   * Every change to a bucket's contents holds this lock. The tenant's lock comes first, for the
   * quota.
   */
  async lock({ id, name }: Pick<Bucket, 'id' | 'name'>): Promise<Bucket> {
    await this.quotas.lock();
    const bucket = await this.buckets.lookUp(id, { lock: FOR_NO_KEY_UPDATE });
    if (bucket) return bucket;
    throw noSuchBucket(name);
  }

  /** Adds a change to a locked bucket's usage. Throws if that would pass the quota or the limit. */
  async addUsage(bucket: Bucket, bytes: number, versions: number): Promise<void> {
    if (bytes > 0)
      await this.quotas.assertAvailable({
        storageGb: Math.max(bytes / BYTES_PER_GB, MIN_QUOTA_GB),
      });
    const usedBytes = bucket.usedBytes + bytes;
    const versionCount = bucket.versionCount + versions;
    if (versions > 0 && versionCount > MAX_VERSIONS) {
      const message = `A bucket holds up to ${MAX_VERSIONS} objects, every version counted.`;
      throw new ApiError('RESOURCE_LIMIT_EXCEEDED', message, { limit: MAX_VERSIONS });
    }
    if (bytes !== 0 || versions !== 0)
      await this.buckets.update(bucket, { usedBytes, versionCount });
  }

  async setVersioning(ref: string, isEnabled: boolean): Promise<void> {
    const bucket = await this.lock(await this.get(ref));
    const disabled = bucket.versioning === 'off' ? 'off' : 'suspended';
    await this.update(bucket, { versioning: isEnabled ? 'enabled' : disabled });
  }

  async setPublic(ref: string, isPublic: boolean): Promise<Bucket> {
    return this.update(await this.lock(await this.get(ref)), { isPublic });
  }

  /** The bucket's name and quota are free at once. A worker then deletes its contents. */
  async delete(ref: string, force: boolean): Promise<void> {
    const bucket = await this.lock(await this.get(ref));
    const { name, versionCount } = bucket;
    if (versionCount > 0 && !force) {
      const message = `The bucket ${quote(name)} is not empty: with old versions and markers, it holds ${versionCount}. Delete those, or use DELETE /storage/buckets/${name}?force=true.`;
      throw new StorageError('BucketNotEmpty', message);
    }
    await this.buckets.update(bucket, { deletedAt: new Date() });
    await this.history.record('bucket.delete', bucket, { name, versions: versionCount });
    await this.ledger.request(BUCKET, bucket);
  }

  private async update(bucket: Bucket, fields: Partial<Bucket>): Promise<Bucket> {
    const before = { versioning: bucket.versioning, is_public: bucket.isPublic };
    const { name, versioning, isPublic } = await this.buckets.update(bucket, fields);
    const after = { versioning, is_public: isPublic };
    const changes = changedFields(before, after);
    await this.history.record('bucket.update', bucket, { name, ...after, changes });
    return bucket;
  }
}
