import { featureModule } from '#platform';
import { CronJob } from './cron-job.entity.js';
import { CronJobsController } from './cron-jobs.controller.js';
import { CronJobsService } from './cron-jobs.service.js';
import { CronRun } from './cron-run.entity.js';

export const CronModule = featureModule('Cron', {
  entities: [CronJob, CronRun],
  api: { controllers: [CronJobsController], providers: [CronJobsService] },
  worker: async () => [
    (await import('./worker/tick.task.js')).TickTask,
    (await import('./worker/cron-job.reconciler.js')).CronJobReconciler,
    (await import('./worker/cron-targets.js')).CronTargets,
  ],
});
