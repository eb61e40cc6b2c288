import { BalancerStatusRecorder } from './balancer-status-recorder.js';
import { BalancerWatchTask } from './balancer-watch.task.js';
import { HeldClientsTask } from './held-clients.task.js';
import { LoadBalancerReconciler } from './load-balancer.reconciler.js';
import { ReadingRecorder } from './reading-recorder.js';
import { TargetSync } from './target-sync.js';

export const PROVIDERS = [
  LoadBalancerReconciler,
  BalancerWatchTask,
  HeldClientsTask,
  ReadingRecorder,
  TargetSync,
  BalancerStatusRecorder,
];
