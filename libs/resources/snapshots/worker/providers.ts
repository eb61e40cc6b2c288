import { RestoreReconciler } from '../restore.reconciler.js';
import { SnapshotContents } from '../snapshot-contents.js';
import { SnapshotReconciler } from '../snapshot.reconciler.js';
import { VerifyScheduleReconciler } from './verify-schedule.reconciler.js';
import { VerifySnapshotReconciler } from './verify-snapshot.reconciler.js';
import { VolumeBackupsReconciler } from './volume-backups.reconciler.js';
import { VolumeTrialRestore } from './volume-trial-restore.js';

export const PROVIDERS = [
  SnapshotContents,
  SnapshotReconciler,
  RestoreReconciler,
  VolumeBackupsReconciler,
  VerifySnapshotReconciler,
  VolumeTrialRestore,
  VerifyScheduleReconciler,
];
