import { BuildQueue, PullQueue } from '#drivers';
import { ImageSupply } from '../image-supply.js';
import { ImageFetchReconciler } from '../store/worker/image-fetch.reconciler.js';
import { ImageRetentionReconciler } from '../store/worker/image-retention.reconciler.js';
import { StoredImageSupply } from '../store/worker/stored-image-supply.js';
import { ImageBuildReconciler } from './image-build.reconciler.js';
import { ImageBuilds } from './image-builds.js';
import { ImageCleanupReconciler } from './image-cleanup.reconciler.js';
import { ImageGrants } from './image-grants.js';
import { ImagePullReconciler } from './image-pull.reconciler.js';
import { ImagePulls } from './image-pulls.js';
import { ImagePullsStore } from './image-pulls.store.js';
import { ImageWaiters } from './image-waiters.js';
import { PulledImages } from './pulled-images.js';
import { TenantImages } from './tenant-images.js';
import { HostCopies } from '../store/worker/host-copies.js';

export const PROVIDERS = [
  ImagePulls,
  ImagePullsStore,
  ImagePullReconciler,
  ImageBuildReconciler,
  ImageWaiters,
  ImageCleanupReconciler,
  PulledImages,
  ImageGrants,
  StoredImageSupply,
  ImageFetchReconciler,
  ImageRetentionReconciler,
  HostCopies,
  { provide: BuildQueue, useClass: ImageBuilds },
  { provide: PullQueue, useExisting: ImagePulls },
  { provide: ImageSupply, useClass: TenantImages },
];
