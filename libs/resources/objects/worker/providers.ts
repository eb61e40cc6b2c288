import { AbandonedUploadsTask } from './abandoned-uploads.task.js';
import { BucketReconciler } from './bucket.reconciler.js';
import { DeletedBucketsStore } from './deleted-buckets.store.js';

export const PROVIDERS = [BucketReconciler, DeletedBucketsStore, AbandonedUploadsTask];
