import { PostgresPolicingDuty } from './postgres-policing.duty.js';
import { RedisPolicingDuty } from './redis-policing.duty.js';
import { RefillReconciler } from './refill.reconciler.js';
import { Restrictor } from './restrictor.js';
import { SharedBackend } from './shared.backend.js';
import { SurveyReconciler } from './survey.reconciler.js';
import { WatchDuty } from './watch.duty.js';

export const SHARED_PROVIDERS = [
  SharedBackend,
  RefillReconciler,
  SurveyReconciler,
  WatchDuty,
  Restrictor,
  PostgresPolicingDuty,
  RedisPolicingDuty,
];
