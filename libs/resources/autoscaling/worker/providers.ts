import { AutoscalerTask } from '../control-loop/worker/autoscaler.task.js';
import { EvaluationRecorder } from '../control-loop/worker/evaluation-recorder.js';
import { Floors } from '../control-loop/worker/floors.js';
import { ScaleTargetsStore } from '../control-loop/worker/scale-targets.store.js';
import { BalancerRates } from '../metrics/worker/balancer-rates.js';
import { GroupMetrics } from '../metrics/worker/group-metrics.js';
import { MemberMetrics } from '../metrics/worker/member-metrics.js';
import { Prometheus } from '../metrics/worker/prometheus.js';

export const PROVIDERS = [
  AutoscalerTask,
  ScaleTargetsStore,
  Floors,
  EvaluationRecorder,
  MemberMetrics,
  GroupMetrics,
  BalancerRates,
  Prometheus,
];
