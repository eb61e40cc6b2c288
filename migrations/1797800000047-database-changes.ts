import { SqlMigration } from './sql-migration.js';

export class DatabaseChanges1797800000047 extends SqlMigration {
  readonly sql = `
ALTER TABLE "replica_sets" ADD "has_tls" boolean NOT NULL DEFAULT false;
ALTER TABLE "replica_sets" ADD "requires_tls" boolean NOT NULL DEFAULT false;
ALTER TABLE "replica_sets" ADD "is_published" boolean NOT NULL DEFAULT true;
ALTER TABLE "replica_sets" ADD "max_storage_gb" integer;
ALTER TABLE "replica_sets" ADD "added_databases" jsonb DEFAULT '[]';
ALTER TABLE "replica_sets" ADD "added_roles" jsonb NOT NULL DEFAULT '[]';
ALTER TABLE "replica_sets" ADD "upgrade" jsonb;
ALTER TABLE "replica_sets" ADD "takes_over_from_id" uuid;
ALTER TABLE "replica_sets" ADD "upgrade_error" text;
ALTER TABLE "replica_sets" ADD "growth_error" text;
ALTER TABLE "replica_sets" ADD "additions_error" text;
ALTER TABLE "replica_sets" ADD "certificate" jsonb;
ALTER TABLE "replica_sets" ADD "successor_id" uuid;
ALTER TABLE "datastores" ADD "nearly_full_at_gb" integer;
ALTER TABLE "datastores" ADD "former_size" jsonb;
ALTER TABLE "security_group_members" ALTER COLUMN "address" DROP NOT NULL;
CREATE INDEX "replica_sets_successor_id_idx" ON "replica_sets"  ("successor_id") WHERE successor_id IS NOT NULL;
CREATE INDEX "replica_sets_primary_id_idx" ON "replica_sets"  ("primary_id") WHERE upgrade IS NOT NULL;
ALTER TABLE "replica_sets" ADD CONSTRAINT "replica_sets_successor_id_fkey" FOREIGN KEY ("successor_id") REFERENCES "replica_sets"("id") ON DELETE SET NULL ON UPDATE NO ACTION;
`;
}
