import { VpcReconciler } from '../vpc.reconciler.js';

export const PROVIDERS = [VpcReconciler];
