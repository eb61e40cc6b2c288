import { SqlMigration } from './sql-migration.js';

export class PlainNames1797800000027 extends SqlMigration {
  readonly sql = `
ALTER TABLE installation RENAME lineage TO timeline;
ALTER TABLE instances RENAME keepsake TO committed_image;

ALTER TABLE placements RENAME flock_id TO spread_group_id;
ALTER INDEX placements_flock_id_idx RENAME TO placements_spread_group_id_idx;

ALTER TABLE datastores RENAME seed TO data_generation;
ALTER TABLE datastores RENAME served_seed TO served_data_generation;
ALTER TABLE datastores RENAME leaving_for TO promoted_to_set_id;
ALTER TABLE datastores RENAME unwell_since TO not_ready_since;
ALTER TABLE replica_sets RENAME origin TO restore_source;
ALTER TABLE replica_sets RENAME is_in_doubt TO is_primary_unknown;
ALTER TABLE replica_sets RENAME handover TO primary_change;
ALTER TABLE replica_sets RENAME silent_since TO primary_missed_at;
ALTER TABLE replica_sets RENAME synchrony TO sync_state;
ALTER TABLE replica_sets RENAME is_covered TO is_failover_lossless;
ALTER TABLE replica_sets RENAME front TO proxy;
ALTER TABLE replica_sets RENAME trail TO lag_samples;
ALTER TABLE replica_sets RENAME era TO archive_generation;
ALTER TABLE wal_batches RENAME era TO archive_generation;
UPDATE snapshots SET source = source - 'era' || jsonb_build_object('archiveGeneration', source->'era')
WHERE source ? 'era';
`;
}
