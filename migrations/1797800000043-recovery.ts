import { SqlMigration } from './sql-migration.js';

export class Recovery1797800000043 extends SqlMigration {
  readonly sql = `
CREATE TABLE "worker_sites" ("worker" text NOT NULL, "locations" jsonb NOT NULL, "seen_at" TIMESTAMP WITH TIME ZONE NOT NULL, CONSTRAINT "worker_sites_pkey" PRIMARY KEY ("worker"));
CREATE INDEX "worker_sites_seen_at_idx" ON "worker_sites"  ("seen_at") ;
ALTER TABLE "volumes" ADD "backup_schedule" text;
ALTER TABLE "volumes" ADD "backup_retention_days" integer NOT NULL DEFAULT '7';
ALTER TABLE "volumes" ADD "next_backup_at" TIMESTAMP WITH TIME ZONE;
ALTER TABLE "volumes" ADD "pending_snapshot_id" uuid;
ALTER TABLE "volumes" ADD "last_backup_at" TIMESTAMP WITH TIME ZONE;
ALTER TABLE "volumes" ADD "last_backup_failure_at" TIMESTAMP WITH TIME ZONE;
ALTER TABLE "volumes" ADD "backup_failures" integer NOT NULL DEFAULT '0';
ALTER TABLE "volumes" ADD "backup_error" text;
CREATE INDEX "volumes_next_backup_at_idx" ON "volumes"  ("next_backup_at") WHERE next_backup_at IS NOT NULL;
CREATE INDEX "snapshots_id_idx" ON "snapshots"  ("id") WHERE verification ->> 'status' <> 'PASSED';
`;
}
