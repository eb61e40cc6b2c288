import { BackupMetrics } from './backup-metrics.js';
import { BackupStatusStore } from './backup-status.store.js';
import { ControlBackupReconciler } from './control-backup.reconciler.js';

export const PROVIDERS = [BackupStatusStore, BackupMetrics, ControlBackupReconciler];
