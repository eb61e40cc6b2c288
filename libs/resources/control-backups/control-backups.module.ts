import { featureModule } from '#platform';
import { BackupStatus } from './backup-status.entity.js';
import { ControlFootprintsStore } from './control-footprints.store.js';

export const ControlBackupsModule = featureModule('ControlBackups', {
  entities: [BackupStatus],
  api: { providers: [ControlFootprintsStore] },
  worker: async () => (await import('./worker/providers.js')).PROVIDERS,
});
