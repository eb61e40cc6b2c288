import { SqlMigration } from './sql-migration.js';

export class PlainDataNames1797800000031 extends SqlMigration {
  readonly sql = `
ALTER TABLE datastores RENAME awaits_room TO awaits_capacity;
ALTER TABLE datastores RENAME made_storage_gb TO provisioned_storage_gb;
ALTER TABLE replica_sets RENAME is_measured TO has_metrics;
ALTER TABLE replica_sets RENAME proven_parameters TO last_good_parameters;
ALTER TABLE shares RENAME is_made TO is_provisioned;
ALTER TABLE redrives RENAME stranded TO unroutable;
ALTER TABLE objects RENAME description TO metadata;
ALTER TABLE uploads RENAME description TO metadata;
`;
}
