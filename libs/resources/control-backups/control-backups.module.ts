import { featureModule } from '#platform';
import { BackupStatus } from './backup-status.entity.js';

export const ControlBackupsModule = featureModule('ControlBackups', {
  entities: [BackupStatus],
  worker: async () => (await import('./worker/providers.js')).PROVIDERS,
});
