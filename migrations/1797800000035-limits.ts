import { SqlMigration } from './sql-migration.js';

export class Limits1797800000035 extends SqlMigration {
  readonly sql = `
ALTER TABLE "hosts" ADD "limit_warnings" jsonb NOT NULL DEFAULT '[]';
ALTER TABLE "instances" ADD "has_strict_disk_size" boolean NOT NULL DEFAULT false;
ALTER TABLE "instances" ADD "disk_stop_reason" text;
ALTER TABLE "cluster_nodes" ADD "disk_stop_reason" text;
ALTER TABLE "replica_sets" ADD "disk_stop_reason" text;
`;
}
