import { VariablesWatch } from '../bindings/worker/variables-watch.js';
import { GroupReconciler } from '../groups/worker/group.reconciler.js';
import { WakeUpTriggers } from '../groups/worker/wake-up-triggers.js';
import { JobReconciler } from '../jobs/worker/job.reconciler.js';
import { MemberActions } from '../members/worker/member-actions.js';
import { MemberObserver } from '../members/worker/member-observer.js';
import { ScaleInSelector } from '../members/worker/scale-in-selector.js';
import { RolloutGates } from '../revisions/worker/rollout-gates.js';
import { RolloutRecorder } from '../revisions/worker/rollout-recorder.js';
import { GroupMeteringStore } from './group-metering.store.js';
import { GroupProblemsStore } from './group-problems.store.js';
import { GroupLogsStore } from './group-logs.store.js';

export const PROVIDERS = [
  GroupReconciler,
  WakeUpTriggers,
  MemberObserver,
  MemberActions,
  ScaleInSelector,
  VariablesWatch,
  RolloutGates,
  RolloutRecorder,
  JobReconciler,
  GroupMeteringStore,
  GroupProblemsStore,
  GroupLogsStore,
];
