import { StorageReconciler } from '../storage.reconciler.js';
import { VolumeOpener } from '../volume-opener.js';
import { VolumeState } from '../volume-state.js';
import { VolumeReconciler } from '../volume.reconciler.js';
import { DiskOpener } from './disk-opener.js';
import { VolumeProblemsStore } from './volume-problems.store.js';
import { VolumeMeteringStore } from './volume-metering.store.js';

export const PROVIDERS = [
  VolumeState,
  { provide: VolumeOpener, useClass: DiskOpener },
  VolumeReconciler,
  StorageReconciler,
  VolumeProblemsStore,
  VolumeMeteringStore,
];
