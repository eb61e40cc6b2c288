import { featureModule } from '#platform';
import { CronJob } from './cron-job.entity.js';
import { CronJobsController } from './cron-jobs.controller.js';
import { CronJobsService } from './cron-jobs.service.js';
import { CronJobsStore } from './cron-jobs.store.js';
import { CronRun } from './cron-run.entity.js';

export const CronModule = featureModule('Cron', {
  entities: [CronJob, CronRun],
  providers: [CronJobsStore, CronJobsService],
  api: { controllers: [CronJobsController] },
  worker: async () => (await import('./worker/providers.js')).PROVIDERS,
});
