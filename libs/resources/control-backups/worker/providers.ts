import { BackupMetrics } from './backup-metrics.js';
import { BackupStatusStore } from './backup-status.store.js';
import { ControlBackupReconciler } from './control-backup.reconciler.js';
import { BackupProblems } from './backup-problems.js';

export const PROVIDERS = [
  BackupStatusStore,
  BackupMetrics,
  ControlBackupReconciler,
  BackupProblems,
];
