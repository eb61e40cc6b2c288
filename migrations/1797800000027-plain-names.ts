import { SqlMigration } from './sql-migration.js';

export class PlainNames1797800000027 extends SqlMigration {
  readonly sql = `
ALTER TABLE instances RENAME keepsake TO committed_image;

ALTER TABLE placements RENAME flock_id TO spread_group_id;
ALTER INDEX placements_flock_id_idx RENAME TO placements_spread_group_id_idx;

ALTER TABLE datastores RENAME seed TO data_generation;
ALTER TABLE datastores RENAME served_seed TO served_data_generation;
ALTER TABLE replica_sets RENAME front TO proxy;
ALTER TABLE replica_sets RENAME trail TO lag_samples;
ALTER TABLE replica_sets RENAME era TO archive_generation;
ALTER TABLE wal_batches RENAME era TO archive_generation;
UPDATE snapshots SET source = source - 'era' || jsonb_build_object('archiveGeneration', source->'era')
WHERE source ? 'era';
`;
}
