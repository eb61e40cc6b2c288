import { VpcReconciler } from '../vpc.reconciler.js';
import { VpcProblemsStore } from './vpc-problems.store.js';

export const PROVIDERS = [VpcReconciler, VpcProblemsStore];
