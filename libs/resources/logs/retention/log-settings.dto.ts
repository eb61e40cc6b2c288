import { EXAMPLE_TIME, Int, Out } from '#platform';
import { MAX_RETENTION_DAYS } from './log-settings.entity.js';

export class SetLogRetentionDto {
  @Int('For how many days to keep lines.', 30, { min: 1, max: MAX_RETENTION_DAYS })
  retention_days!: number;
}

export class SetLogCapDto {
  @Int("The most that the tenant's logs may take, compressed.", 4096, { min: 1, max: 1_048_576 })
  max_mb!: number;
}

export class LogSettingsDto {
  @Out('For how many days lines are kept.', 14) retention_days!: number;
  @Out('Beyond this compressed size, the oldest lines are deleted sooner.', 1024) max_mb!: number;
  @Out('The compressed size of what is kept now.', 52_428) stored_bytes!: number;
  @Out('The time of the oldest line that is kept.', EXAMPLE_TIME, { optional: true })
  oldest_at?: Date;
}
