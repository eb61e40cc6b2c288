import { RestoreReconciler } from '../restore.reconciler.js';
import { SnapshotContents } from '../snapshot-contents.js';
import { SnapshotReconciler } from '../snapshot.reconciler.js';

export const PROVIDERS = [SnapshotContents, SnapshotReconciler, RestoreReconciler];
