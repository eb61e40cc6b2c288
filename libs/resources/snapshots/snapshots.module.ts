import { featureModule } from '#platform';
import { Restore } from './restore.entity.js';
import { SnapshotCatalog } from './snapshot-catalog.js';
import { Snapshot } from './snapshot.entity.js';
import { SnapshotsController } from './snapshots.controller.js';
import { SnapshotsService } from './snapshots.service.js';
import { SnapshotsStore } from './snapshots.store.js';
import { VerificationsStore } from './verifications.store.js';

export const SnapshotsModule = featureModule('Snapshots', {
  entities: [Snapshot, Restore],
  providers: [SnapshotCatalog, SnapshotsStore, SnapshotsService, VerificationsStore],
  api: { controllers: [SnapshotsController] },
  worker: async () => (await import('./worker/providers.js')).PROVIDERS,
});
