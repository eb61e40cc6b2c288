import { ElasticIpReconciler } from '../elastic-ip.reconciler.js';
import { ElasticIpProblemsStore } from './elastic-ip-problems.store.js';

export const PROVIDERS = [ElasticIpReconciler, ElasticIpProblemsStore];
