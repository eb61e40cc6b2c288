import { SqlMigration } from './sql-migration.js';

export class HostWatching1797800000034 extends SqlMigration {
  readonly sql = `
CREATE TABLE "confirmations" ("resource_id" uuid NOT NULL, "confirmed_at" TIMESTAMP WITH TIME ZONE NOT NULL, "counter" bigint NOT NULL, CONSTRAINT "confirmations_pkey" PRIMARY KEY ("resource_id"));
ALTER TABLE "hosts" ADD "lan" jsonb;
ALTER TABLE "hosts" ADD "open_files_limit" integer;
ALTER TABLE "hosts" ADD "warnings" jsonb NOT NULL DEFAULT '[]';
ALTER TABLE "hosts" ADD "boot_plugin_error" text;
ALTER TABLE "instances" ADD "readiness_failure" text;
CREATE INDEX "instances_id_idx" ON "instances"  ("id") WHERE readiness_check IS NOT NULL;
ALTER TABLE "confirmations" ADD CONSTRAINT "confirmations_resource_id_fkey" FOREIGN KEY ("resource_id") REFERENCES "resources"("id") ON DELETE CASCADE ON UPDATE NO ACTION DEFERRABLE INITIALLY DEFERRED;
`;
}
