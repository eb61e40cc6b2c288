import { Injectable } from '@nestjs/common';
import { IsNull } from 'typeorm';
import {
  ApiError,
  assertStorable,
  BYTES_PER_GB,
  currentActor,
  Database,
  FOR_NO_KEY_UPDATE,
  Handles,
  quote,
} from '#platform';
import type { Page, PageQuery } from '#platform';
import { Ledger } from '#reconcile';
import { History } from '#resources/history';
import { QUOTA_USAGE, Quotas } from '#resources/identity';
import type { Amounts } from '#resources/identity';
import { BUCKET, Bucket } from './bucket.entity.js';
import { bucketNameFault } from './names.js';
import { Refusal } from './refusal.js';

export const MAX_BUCKETS = 100;
const MAX_VERSIONS = 10_000_000;
/** Quotas count in thousandths, and less than that must not pass for nothing. */
const LEAST_GB = 0.001;

const noBucket = (name: string) =>
  new Refusal('NoSuchBucket', `There is no bucket ${quote(name)}.`);

@Injectable()
export class BucketsService {
  constructor(
    private readonly db: Database,
    private readonly ledger: Ledger,
    private readonly quotas: Quotas,
    private readonly history: History,
  ) {}

  @Handles(QUOTA_USAGE)
  async usedBy(tenantId: string): Promise<Partial<Amounts>> {
    const where = { tenantId, deletedAt: IsNull() };
    const usedBytes = await this.db.unscoped(Bucket).sum('usedBytes', where);
    return { storageGb: (usedBytes ?? 0) / BYTES_PER_GB };
  }

  private get buckets() {
    return this.db.owned(Bucket, 'bucket').within({ deletedAt: IsNull() });
  }

  async create(name: string, isPublic: boolean): Promise<Bucket> {
    const fault = bucketNameFault(name);
    if (fault) throw new Refusal('InvalidBucketName', `name ${fault}`, { fields: { name: fault } });
    await this.quotas.lock();
    const namesake = await this.ofAnyTenant(name);
    if (namesake) {
      const isOwn = namesake.tenantId === currentActor().tenantId;
      const message = `${isOwn ? 'This' : 'Another'} tenant has a bucket named ${quote(name)}. Choose a different name.`;
      const reason = isOwn ? 'BucketAlreadyOwnedByYou' : 'BucketAlreadyExists';
      throw new Refusal(reason, message, { fields: { name: 'is taken' } });
    }
    await this.buckets.assertRoom(MAX_BUCKETS);
    const bucket = await this.buckets.insert({ name, isPublic });
    await this.history.record('bucket.create', bucket, { name, is_public: isPublic });
    return bucket;
  }

  list(query: PageQuery): Promise<Page<Bucket>> {
    return this.buckets.page(query);
  }

  async get(ref: string): Promise<Bucket> {
    const bucket = (await this.ofAnyTenant(ref)) ?? (await this.buckets.lookUp(ref));
    if (bucket?.tenantId === currentActor().tenantId) return bucket;
    throw noBucket(ref);
  }

  /** For a request that has yet to show what it may do. */
  ofAnyTenant(name: string): Promise<Bucket | null> {
    assertStorable(name, 'The name of a bucket');
    const where = { name: name.trim().toLowerCase(), deletedAt: IsNull() };
    return this.db.unscoped(Bucket).findOneBy(where);
  }

  /** Whatever changes a bucket's contents holds this. It takes the tenant's lock first, for the quota. */
  async lock({ id, name }: Pick<Bucket, 'id' | 'name'>): Promise<Bucket> {
    await this.quotas.lock();
    const bucket = await this.buckets.lookUp(id, { lock: FOR_NO_KEY_UPDATE });
    if (bucket) return bucket;
    throw noBucket(name);
  }

  /** Counts a change to a locked bucket's contents, or refuses it for want of room. */
  async account(bucket: Bucket, bytes: number, versions: number): Promise<void> {
    if (bytes > 0)
      await this.quotas.assertRoom({ storageGb: Math.max(bytes / BYTES_PER_GB, LEAST_GB) });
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
    const otherwise = bucket.versioning === 'off' ? 'off' : 'suspended';
    await this.change(bucket, { versioning: isEnabled ? 'enabled' : otherwise });
  }

  async setPublic(ref: string, isPublic: boolean): Promise<Bucket> {
    return this.change(await this.lock(await this.get(ref)), { isPublic });
  }

  /** Its name and its quota are free at once. A worker then empties it. */
  async delete(ref: string, force: boolean): Promise<void> {
    const bucket = await this.lock(await this.get(ref));
    const { name, versionCount } = bucket;
    if (versionCount > 0 && !force) {
      const message = `The bucket ${quote(name)} is not empty: with old versions and markers, it holds ${versionCount}. Delete those, or use DELETE /storage/buckets/${name}?force=true.`;
      throw new Refusal('BucketNotEmpty', message);
    }
    await this.buckets.update(bucket, { deletedAt: new Date() });
    await this.history.record('bucket.delete', bucket, { name, versions: versionCount });
    await this.ledger.request(BUCKET, bucket);
  }

  private async change(bucket: Bucket, fields: Partial<Bucket>): Promise<Bucket> {
    const { name, versioning, isPublic } = await this.buckets.update(bucket, fields);
    await this.history.record('bucket.update', bucket, { name, versioning, is_public: isPublic });
    return bucket;
  }
}
