import type { Milli } from '../quantity.js';
import type { Labels } from '../spec.js';

type Amounts = ReadonlyMap<string, Milli>;

export interface Replica {
  name: string;
  /** How many identical replicas this entry stands for. */
  copies: number;
  phase: 'Running' | 'Pending' | 'Failed';
  isDeleting: boolean;
  isReady: boolean;
  startedSecondsAgo: number;
  readyChangedSecondsAgo: number;
  sampleAgeSeconds: number;
  sampleWindowSeconds: number;
  requests: Amounts;
  usage: Amounts;
  /** Pods metrics, by `keyOf` the metric, or by its name alone for any selector. */
  metrics: Amounts;
}

export const NO_AMOUNTS: Amounts = new Map();

/** A replica that started long ago, is ready, and has no samples. */
export const SETTLED_REPLICA: Replica = {
  name: '',
  copies: 1,
  phase: 'Running',
  isDeleting: false,
  isReady: true,
  startedSecondsAgo: 3600,
  readyChangedSecondsAgo: 3600,
  sampleAgeSeconds: 0,
  sampleWindowSeconds: 60,
  requests: NO_AMOUNTS,
  usage: NO_AMOUNTS,
  metrics: NO_AMOUNTS,
};

export interface ObjectSample {
  kind: string;
  name: string;
  metric: string;
  value: Milli;
}

export interface ExternalSample {
  metric: string;
  labels: Labels;
  value: Milli;
}

export interface History {
  recommendations: { secondsAgo: number; replicas: number }[];
  scaleEvents: { secondsAgo: number; change: number }[];
}

export interface Settings {
  tolerance: number;
  downscaleStabilizationSeconds: number;
  cpuInitializationSeconds: number;
  initialReadinessDelaySeconds: number;
}

/** The defaults of kube-controller-manager. */
export const DEFAULT_SETTINGS: Settings = {
  tolerance: 0.1,
  downscaleStabilizationSeconds: 300,
  cpuInitializationSeconds: 300,
  initialReadinessDelaySeconds: 30,
};

/** Everything that is known about a workload at one time. */
export interface ScalingInput {
  count: number;
  replicas: Replica[];
  objects: ObjectSample[];
  externals: ExternalSample[];
  /** Object and External metrics that are already looked up, by `keyOf` the metric. */
  totals?: Amounts;
  /** Why a metric has no sample, where that is known, by `keyOf` the metric. */
  gaps?: ReadonlyMap<string, string>;
  settings: Settings;
}

export const countOf = (replicas: Replica[]): number =>
  replicas.reduce((sum, { copies }) => sum + copies, 0);
