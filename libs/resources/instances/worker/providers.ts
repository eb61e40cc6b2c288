import { InstanceLogs } from '../instance-logs.js';
import { AbandonedLaunches } from './abandoned-launches.js';
import { ContainerConverger } from './container-converger.js';
import { ContainerLogs } from './container-logs.js';
import { InstanceBuilder } from './instance-builder.js';
import { InstanceConsole } from './instance-console.js';
import { InstanceContextReader } from './instance-context-reader.js';
import { InstanceDisks } from './instance-disks.js';
import { InstanceImages } from './instance-images.js';
import { InstanceObserver } from './instance-observer.js';
import { InstanceScheduler } from './instance-scheduler.js';
import { InstanceSecrets } from './instance-secrets.js';
import { InstanceSteps } from './instance-steps.js';
import { InstanceTeardown } from './instance-teardown.js';
import { InstanceVolumes } from './instance-volumes.js';
import { InstanceReconciler } from './instance.reconciler.js';
import { ReadinessWatchTask } from './readiness-watch.task.js';
import { RegistryLogins } from './registry-logins.js';
import { StartLimiter } from './start-limiter.js';
import { CommandChecks } from './command-checks.js';
import { InstanceProblemsStore } from './instance-problems.store.js';
import { InstanceMeteringStore } from './instance-metering.store.js';

export const PROVIDERS = [
  { provide: InstanceLogs, useClass: ContainerLogs },
  InstanceReconciler,
  InstanceContextReader,
  ContainerConverger,
  InstanceObserver,
  InstanceBuilder,
  InstanceDisks,
  InstanceImages,
  InstanceVolumes,
  InstanceSecrets,
  RegistryLogins,
  InstanceScheduler,
  AbandonedLaunches,
  InstanceTeardown,
  InstanceSteps,
  StartLimiter,
  InstanceConsole,
  ReadinessWatchTask,
  CommandChecks,
  InstanceProblemsStore,
  InstanceMeteringStore,
];
