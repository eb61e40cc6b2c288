import { SqlMigration } from './sql-migration.js';

export class SnapshotDigests1797800000024 extends SqlMigration {
  readonly sql = `
ALTER TABLE snapshots ADD digests jsonb;
`;
}
