import { CronJobReconciler } from './cron-job.reconciler.js';
import { CronTickTask } from './cron-tick.task.js';
import { UrlCaller } from './url-caller.js';
import { CronProblemsStore } from './cron-problems.store.js';

export const PROVIDERS = [CronTickTask, CronJobReconciler, UrlCaller, CronProblemsStore];
