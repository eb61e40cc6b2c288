import { MessageCleanupStore } from './message-cleanup.store.js';
import { MessageCleanupTask } from './message-cleanup.task.js';
import { RedriveReconciler } from './redrive.reconciler.js';

export const PROVIDERS = [RedriveReconciler, MessageCleanupTask, MessageCleanupStore];
