import { AssignmentsStore } from '../containers/worker/assignments.store.js';
import { ContainerCreator } from '../containers/worker/container-creator.js';
import { ContainerDisks } from '../containers/worker/container-disks.js';
import { ContainerRemover } from '../containers/worker/container-remover.js';
import { ContainerSessions } from '../containers/worker/container-sessions.js';
import { ContainerStarter } from '../containers/worker/container-starter.js';
import { ContainerWaiters } from '../containers/worker/container-waiters.js';
import { ContainerReconciler } from '../containers/worker/container.reconciler.js';
import { InvocationRunner } from '../containers/worker/invocation-runner.js';
import { HistoryTrimTask } from '../invocations/worker/history-trim.task.js';
import { InvocationHistoryStore } from '../invocations/worker/invocation-history.store.js';
import { WaitingInvocationsTask } from '../invocations/worker/waiting-invocations.task.js';
import { TriggerReconciler } from '../triggers/trigger.reconciler.js';
import { FunctionReconciler } from './function.reconciler.js';
import { FunctionProblemsStore } from './function-problems.store.js';

export const PROVIDERS = [
  FunctionReconciler,
  ContainerCreator,
  ContainerDisks,
  ContainerReconciler,
  ContainerSessions,
  ContainerStarter,
  ContainerRemover,
  ContainerWaiters,
  InvocationRunner,
  AssignmentsStore,
  WaitingInvocationsTask,
  HistoryTrimTask,
  InvocationHistoryStore,
  TriggerReconciler,
  FunctionProblemsStore,
];
