export { BackupArchive } from './backup-archive.js';
export type { BackupName } from './backup-names.js';
export { assertBackupSchedule } from './backup-schedule.js';
export { ControlBackupsModule } from './control-backups.module.js';
export * from './recovery-key.js';
