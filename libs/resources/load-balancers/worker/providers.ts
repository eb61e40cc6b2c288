import { BalancerStatusRecorder } from './balancer-status-recorder.js';
import { BalancerWatchTask } from './balancer-watch.task.js';
import { HeldClientsTask } from './held-clients.task.js';
import { LoadBalancerReconciler } from './load-balancer.reconciler.js';
import { ReadingRecorder } from './reading-recorder.js';
import { TargetSync } from './target-sync.js';
import { TrafficMeter } from './traffic-meter.js';
import { ErrorRates } from './error-rates.js';
import { BalancerProblemsStore } from './balancer-problems.store.js';
import { BalancerMeteringStore } from './balancer-metering.store.js';

export const PROVIDERS = [
  LoadBalancerReconciler,
  BalancerWatchTask,
  HeldClientsTask,
  ReadingRecorder,
  TargetSync,
  BalancerStatusRecorder,
  TrafficMeter,
  ErrorRates,
  BalancerProblemsStore,
  BalancerMeteringStore,
];
