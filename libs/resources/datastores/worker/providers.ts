import { BackupAgeMetric } from '../backups/worker/backup-age-metric.js';
import { BackupsReconciler } from '../backups/worker/backups.reconciler.js';
import { RestoreReconciler } from '../backups/worker/restore.reconciler.js';
import { VerifyReconciler } from '../backups/worker/verify.reconciler.js';
import { DEDICATED } from '../dedicated/worker/providers.js';
import { SHARED_PROVIDERS } from '../shared/worker/providers.js';
import { Backends } from './backends.js';
import { ReplicaSetReconciler } from './replica-set.reconciler.js';
import { ReplicaSetStore } from './replica-set.store.js';

export const PROVIDERS = [
  ...[ReplicaSetStore, Backends, BackupAgeMetric],
  ...[ReplicaSetReconciler, RestoreReconciler, VerifyReconciler],
  BackupsReconciler,
  ...SHARED_PROVIDERS,
  ...DEDICATED,
];
