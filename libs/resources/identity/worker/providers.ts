import { ResetMailReconciler } from './reset-mail.reconciler.js';

export const PROVIDERS = [ResetMailReconciler];
