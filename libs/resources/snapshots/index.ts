export { SnapshotContents } from './snapshot-contents.js';
export type { Contents } from './snapshot-contents.js';
export {
  EXPORT_DATABASE,
  SNAPSHOT_TAKEN,
  SnapshotCatalog,
  VERIFY_DATABASE,
} from './snapshot-catalog.js';
export type { ExportResult, NewSnapshot } from './snapshot-catalog.js';
export { presentSnapshot, SnapshotDto } from './snapshot.dto.js';
export { damageOf } from './snapshot.entity.js';
export type { ContentDigests, Snapshot } from './snapshot.entity.js';
export { SnapshotsModule } from './snapshots.module.js';
export { SnapshotsService } from './snapshots.service.js';
