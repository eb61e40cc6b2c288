import { ElasticIpReconciler } from '../elastic-ip.reconciler.js';

export const PROVIDERS = [ElasticIpReconciler];
