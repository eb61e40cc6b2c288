import { Injectable } from '@nestjs/common';
import { ApiError } from '#platform';
import { Bucket } from '../buckets/bucket.entity.js';
import { BucketsService } from '../buckets/buckets.service.js';
import { checkedKey } from '../object-keys.js';
import { ObjectVersions } from '../object-versions.js';
import { ObjectsService } from '../objects.service.js';
import { StorageError } from '../storage-error.js';
import type { S3Response } from './action.js';
import { s3ErrorOf } from './s3-errors.js';
import { S3Request } from './s3-request.js';
import { XmlElement } from './xml.js';

const MAX_DELETES = 1000;
const DELETES_PER_TRANSACTION = 50;

interface ObjectIdentifier {
  Key: string;
  VersionId?: string;
}

type ResultElement = Record<string, string | boolean | undefined>;

/** S3's DeleteObjects. An invalid key is reported in the result, and does not stop the others. */
@Injectable()
export class BatchDelete {
  constructor(
    private readonly buckets: BucketsService,
    private readonly objects: ObjectsService,
    private readonly versions: ObjectVersions,
  ) {}

  async run(request: S3Request): Promise<S3Response> {
    const bucket = await this.buckets.get(request.bucket);
    const document = await request.xml('Delete');
    const { valid, errors } = parseObjects(document.all('Object'));

    // Several transactions, so that the tenant's other changes do not wait long for the lock.
    const deleted: ResultElement[] = [];
    while (valid.length > 0) {
      const batch = valid.splice(0, DELETES_PER_TRANSACTION);
      deleted.push(
        ...(await this.objects.withBucketLock(bucket, (locked) => this.delete(locked, batch))),
      );
    }

    const isQuiet = document.textOf('Quiet')?.trim() === 'true';
    return { xml: ['DeleteResult', { Deleted: isQuiet ? [] : deleted, Error: errors }] };
  }

  private async delete(bucket: Bucket, batch: ObjectIdentifier[]): Promise<ResultElement[]> {
    const results: ResultElement[] = [];
    for (const { Key, VersionId } of batch) {
      const version = await this.versions.remove(bucket, Key, VersionId);
      const marker = version?.isMarker && {
        DeleteMarker: true,
        DeleteMarkerVersionId: version.versionId || 'null',
      };
      results.push({ Key, VersionId, ...marker });
    }
    return results;
  }
}

function parseObjects(elements: XmlElement[]) {
  if (elements.length === 0 || elements.length > MAX_DELETES) {
    throw new StorageError(
      'MalformedXML',
      `The request must name from 1 to ${MAX_DELETES} objects.`,
    );
  }
  const hasCondition = ({ children }: XmlElement) =>
    children.some(({ name }) => name !== 'Key' && name !== 'VersionId');
  if (elements.some(hasCondition)) {
    throw new StorageError('NotImplemented', 'A batch of deletes takes no conditions.');
  }

  const valid: ObjectIdentifier[] = [];
  const errors: ResultElement[] = [];
  for (const element of elements) {
    // A missing key is reported as an empty one.
    const Key = element.textOf('Key') ?? '';
    try {
      valid.push({ Key: checkedKey(Key), VersionId: element.textOf('VersionId') });
    } catch (error) {
      if (!(error instanceof ApiError)) throw error;
      errors.push({ Key, Code: s3ErrorOf(error).code, Message: error.message });
    }
  }
  return { valid, errors };
}
