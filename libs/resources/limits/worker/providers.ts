import { DiskPressure, DiskUse, NetworkLimits } from '../limits.js';
import { ContainerShaper } from './container-shaper.js';
import { DiskCounter } from './disk-counter.js';
import { DiskGuard } from './disk-guard.js';
import { DiskWatchTask } from './disk-watch.task.js';
import { HostLimitsReconciler } from './host-limits.reconciler.js';
import { NetworkSweepTask } from './network-sweep.task.js';
import { CountedDiskUse } from './counted-disk-use.js';
import { HostDiskProblems } from './host-disk-problems.js';

export const PROVIDERS = [
  HostLimitsReconciler,
  ContainerShaper,
  { provide: NetworkLimits, useExisting: ContainerShaper },
  NetworkSweepTask,
  DiskCounter,
  DiskGuard,
  { provide: DiskPressure, useExisting: DiskGuard },
  DiskWatchTask,
  { provide: DiskUse, useClass: CountedDiskUse },
  HostDiskProblems,
];
