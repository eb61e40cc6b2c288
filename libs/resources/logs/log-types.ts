import { currentActor, permits } from '#platform';

/**
 * What has a log, and what reading it needs besides `log:read`. A database's log can quote its data,
 * so it needs what the database's password needs. A name that several have stands for the first.
 */
export const LOG_PERMISSIONS = {
  group: 'asg:read',
  instance: 'instance:read',
  database: 'db:update',
  cache: 'cache:update',
  function: 'function:read',
  job: 'job:read',
  build: 'build:read',
} as const;
export type LogType = keyof typeof LOG_PERMISSIONS;

export const LOG_TYPES = Object.keys(LOG_PERMISSIONS) as LogType[];

export const readableLogTypes = (): LogType[] =>
  LOG_TYPES.filter((type) => permits(currentActor().permissions, LOG_PERMISSIONS[type]));
