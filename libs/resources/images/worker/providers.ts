import { PullQueue } from '#drivers';
import { ImageSupply } from '../image-supply.js';
import { ImageGrants } from './image-grants.js';
import { ImagePullReconciler } from './image-pull.reconciler.js';
import { ImagePulls } from './image-pulls.js';
import { ImagePullsStore } from './image-pulls.store.js';
import { TenantImages } from './tenant-images.js';

export const PROVIDERS = [
  ImagePulls,
  ImagePullsStore,
  ImagePullReconciler,
  ImageGrants,
  { provide: PullQueue, useExisting: ImagePulls },
  { provide: ImageSupply, useClass: TenantImages },
];
