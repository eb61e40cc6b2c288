import { StackRunReconciler } from '../runs/worker/run.reconciler.js';
import { StepActions } from '../runs/worker/step-actions.js';
import { StackExpiryReconciler } from './expiry.reconciler.js';

export const PROVIDERS = [StackRunReconciler, StepActions, StackExpiryReconciler];
