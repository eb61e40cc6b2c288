export { ObjectsModule } from './objects.module.js';
export { BucketsService } from './buckets/buckets.service.js';
