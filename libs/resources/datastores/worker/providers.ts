import { BackupAgeMetric } from '../backups/worker/backup-age-metric.js';
import { Backends } from './backends.js';
import { BackupsReconciler } from '../backups/worker/backups.reconciler.js';
import { DatastoreReconciler } from './datastore.reconciler.js';
import { DEDICATED } from '../dedicated/worker/providers.js';
import { ReplicaSetStore } from './replica-set.store.js';
import { RestoreReconciler } from '../backups/worker/restore.reconciler.js';
import { ReplicaSetReconciler } from './replica-set.reconciler.js';
import { SHARED_PROVIDERS } from '../shared/worker/providers.js';
import { VerifyReconciler } from '../backups/worker/verify.reconciler.js';

export const PROVIDERS = [
  ...[ReplicaSetStore, Backends, BackupAgeMetric],
  ...[ReplicaSetReconciler, DatastoreReconciler, RestoreReconciler, VerifyReconciler],
  BackupsReconciler,
  ...SHARED_PROVIDERS,
  ...DEDICATED,
];
