import { featureModule } from '#platform';
import { Bucket } from './bucket.entity.js';
import { BucketsController } from './buckets.controller.js';
import { BucketsService } from './buckets.service.js';
import { Intake } from './intake.js';
import { Listing } from './listing.js';
import { StoredObject } from './object.entity.js';
import { ObjectsController } from './objects.controller.js';
import { ObjectsService } from './objects.service.js';
import { Presigning } from './presigning.js';
import { BucketActions } from './s3/bucket-actions.js';
import { S3Endpoint } from './s3/endpoint.js';
import { ObjectActions } from './s3/object-actions.js';
import { UploadActions } from './s3/upload-actions.js';
import { Upload, UploadPart } from './upload.entity.js';
import { UploadsController } from './uploads.controller.js';
import { UploadsService } from './uploads.service.js';
import { Versions } from './versions.js';

export const ObjectsModule = featureModule('Objects', {
  entities: [Bucket, StoredObject, Upload, UploadPart],
  providers: [BucketsService, Versions, Intake, ObjectsService, UploadsService],
  api: {
    controllers: [BucketsController, ObjectsController, UploadsController],
    providers: [Listing, Presigning, S3Endpoint, BucketActions, ObjectActions, UploadActions],
  },
  worker: async () => [
    (await import('./worker/bucket.reconciler.js')).BucketReconciler,
    (await import('./worker/abandoned-uploads.task.js')).AbandonedUploadsTask,
  ],
});
