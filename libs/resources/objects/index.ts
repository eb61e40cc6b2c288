export { ObjectsModule } from './objects.module.js';
export { BucketsService } from './buckets/buckets.service.js';
export { CreateBucketDto, presentBucket, UpdateBucketDto } from './buckets/bucket.dto.js';
