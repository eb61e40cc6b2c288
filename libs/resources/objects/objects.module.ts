import { featureModule } from '#platform';
import { BodyReceiver } from './body-receiver.js';
import { Bucket } from './buckets/bucket.entity.js';
import { BucketsController } from './buckets/buckets.controller.js';
import { BucketsService } from './buckets/buckets.service.js';
import { BucketsStore } from './buckets/buckets.store.js';
import { ObjectListingStore } from './object-listing.store.js';
import { ObjectVersions } from './object-versions.js';
import { StoredObject } from './object.entity.js';
import { ObjectsController } from './objects.controller.js';
import { ObjectsService } from './objects.service.js';
import { PresignedUrls } from './presigned-urls.js';
import { BatchDelete } from './s3/batch-delete.js';
import { BucketActions } from './s3/bucket-actions.js';
import { ObjectActions } from './s3/object-actions.js';
import { S3Endpoint } from './s3/s3-endpoint.js';
import { UploadActions } from './s3/upload-actions.js';
import { Upload, UploadPart } from './uploads/upload.entity.js';
import { UploadsController } from './uploads/uploads.controller.js';
import { UploadsService } from './uploads/uploads.service.js';
import { UploadsStore } from './uploads/uploads.store.js';
import { BucketFootprintsStore } from './buckets/bucket-footprints.store.js';

export const ObjectsModule = featureModule('Objects', {
  entities: [Bucket, StoredObject, Upload, UploadPart],
  providers: [
    BucketFootprintsStore,
    BucketsService,
    BucketsStore,
    ObjectVersions,
    BodyReceiver,
    ObjectsService,
    UploadsService,
    UploadsStore,
  ],
  api: {
    controllers: [BucketsController, ObjectsController, UploadsController],
    providers: [
      ObjectListingStore,
      PresignedUrls,
      S3Endpoint,
      BucketActions,
      ObjectActions,
      BatchDelete,
      UploadActions,
    ],
  },
  worker: async () => (await import('./worker/providers.js')).PROVIDERS,
});
