export { CronSchedule, TimeZone } from './cron-fields.dto.js';
export { CronModule } from './cron.module.js';
export { CreateCronJobDto, presentJob, UpdateCronJobDto } from './cron-job.dto.js';
export { CronJobsService } from './cron-jobs.service.js';
