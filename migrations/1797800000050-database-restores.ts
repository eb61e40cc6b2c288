import { SqlMigration } from './sql-migration.js';

export class DatabaseRestores1797800000050 extends SqlMigration {
  readonly sql = `
CREATE TABLE "database_transfers" ("id" uuid NOT NULL DEFAULT gen_random_uuid(), "position" BIGSERIAL NOT NULL, "created_at" TIMESTAMP WITH TIME ZONE NOT NULL DEFAULT now(), "updated_at" TIMESTAMP WITH TIME ZONE NOT NULL DEFAULT now(), "tenant_id" uuid NOT NULL, "user_id" uuid NOT NULL, "set_id" uuid NOT NULL, "datastore_id" uuid NOT NULL, "direction" text NOT NULL, "database_name" text NOT NULL, "source" text, "sealed_url" text, "blob" jsonb, "size_bytes" bigint, "status" text NOT NULL, "status_reason" text, "step" text, "step_bytes" bigint NOT NULL DEFAULT '0', "notes" jsonb NOT NULL DEFAULT '[]', "has_begun_loading" boolean NOT NULL DEFAULT false, "undo_sql" text NOT NULL DEFAULT '', "is_loaded" boolean NOT NULL DEFAULT false, "ending" jsonb, "finished_at" TIMESTAMP WITH TIME ZONE, CONSTRAINT "database_transfers_pkey" PRIMARY KEY ("id"));
CREATE INDEX "database_transfers_tenant_id_position_idx" ON "database_transfers"  ("tenant_id", "position") ;
CREATE INDEX "database_transfers_set_id_idx" ON "database_transfers"  ("set_id") ;
ALTER TABLE "database_transfers" ADD CONSTRAINT "database_transfers_set_id_fkey" FOREIGN KEY ("set_id") REFERENCES "replica_sets"("id") ON DELETE NO ACTION ON UPDATE NO ACTION;
ALTER TABLE "replica_sets" ADD "log_forks" jsonb NOT NULL DEFAULT '[]';
ALTER TABLE "replica_sets" ADD "log_pruned_through" TIMESTAMP WITH TIME ZONE;
ALTER TABLE "datastores" ADD "copied_at" TIMESTAMP WITH TIME ZONE;
ALTER TABLE "wal_batches" ADD "branch" integer NOT NULL DEFAULT '0';
ALTER TABLE "wal_batches" ADD "end_position" bigint;
`;
}
