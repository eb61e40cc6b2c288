export { CronSchedule, TimeZone } from './cron-fields.dto.js';
export { CronModule } from './cron.module.js';
