import { PostgresPolicingTask } from './postgres-policing.task.js';
import { RedisPolicingTask } from './redis-policing.task.js';
import { RefillReconciler } from './refill.reconciler.js';
import { Restrictor } from './restrictor.js';
import { SharedBackend } from './shared.backend.js';
import { SurveyReconciler } from './survey.reconciler.js';
import { ServerWatchTask } from './server-watch.task.js';

export const SHARED_PROVIDERS = [
  SharedBackend,
  RefillReconciler,
  SurveyReconciler,
  ServerWatchTask,
  Restrictor,
  PostgresPolicingTask,
  RedisPolicingTask,
];
