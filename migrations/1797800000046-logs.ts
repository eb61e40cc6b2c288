import { SqlMigration } from './sql-migration.js';

export class Logs1797800000046 extends SqlMigration {
  readonly sql = `
CREATE TABLE "logs" ("id" uuid NOT NULL, "tenant_id" uuid NOT NULL, "type" text NOT NULL, "name" text NOT NULL, "lower_name" text NOT NULL, "end_line" bigint NOT NULL DEFAULT '0', "created_at" TIMESTAMP WITH TIME ZONE NOT NULL, "updated_at" TIMESTAMP WITH TIME ZONE NOT NULL, CONSTRAINT "logs_pkey" PRIMARY KEY ("id"));
CREATE INDEX "logs_tenant_id_lower_name_idx" ON "logs"  ("tenant_id", "lower_name") ;
CREATE TABLE "log_sources" ("number" BIGSERIAL NOT NULL, "log_id" uuid NOT NULL, "tenant_id" uuid NOT NULL, "member_id" uuid, "member_name" text, "lower_member_name" text, "container_id" text NOT NULL, "host_id" uuid, "progress" jsonb, "version" integer NOT NULL DEFAULT '0', "rests_until" TIMESTAMP WITH TIME ZONE, CONSTRAINT "log_sources_pkey" PRIMARY KEY ("number"));
CREATE INDEX "log_sources_log_id_idx" ON "log_sources"  ("log_id") ;
CREATE INDEX "log_sources_member_id_idx" ON "log_sources"  ("member_id") ;
CREATE UNIQUE INDEX "log_sources_container_id_idx" ON "log_sources"  ("container_id") ;
CREATE INDEX "log_sources_tenant_id_idx" ON "log_sources"  ("tenant_id") WHERE host_id IS NOT NULL;
CREATE INDEX "log_sources_tenant_id_lower_member_name_idx" ON "log_sources"  ("tenant_id", "lower_member_name") ;
CREATE TABLE "log_segments" ("log_id" uuid NOT NULL, "end_line" bigint NOT NULL, "first_line" bigint NOT NULL, "tenant_id" uuid NOT NULL, "first_at" TIMESTAMP WITH TIME ZONE NOT NULL, "last_at" TIMESTAMP WITH TIME ZONE NOT NULL, "sources" jsonb NOT NULL, "text_bytes" integer NOT NULL, "stored_bytes" integer NOT NULL, "level" smallint NOT NULL, "data" bytea, "blob" jsonb, "created_at" TIMESTAMP WITH TIME ZONE NOT NULL, CONSTRAINT "log_segments_pkey" PRIMARY KEY ("log_id", "end_line"));
CREATE INDEX "log_segments_level_log_id_idx" ON "log_segments"  ("level", "log_id") WHERE level < 3;
CREATE INDEX "log_segments_tenant_id_last_at_idx" ON "log_segments"  ("tenant_id", "last_at") ;
CREATE TABLE "log_drains" ("id" uuid NOT NULL DEFAULT gen_random_uuid(), "position" BIGSERIAL NOT NULL, "created_at" TIMESTAMP WITH TIME ZONE NOT NULL DEFAULT now(), "updated_at" TIMESTAMP WITH TIME ZONE NOT NULL DEFAULT now(), "tenant_id" uuid NOT NULL, "user_id" uuid NOT NULL, "generation" integer NOT NULL DEFAULT '1', "settled_generation" integer NOT NULL DEFAULT '0', "deleted_at" TIMESTAMP WITH TIME ZONE, "status_reason" text, "work_error" text, "name" text NOT NULL, "shown_url" text NOT NULL, "header_names" text array NOT NULL, "sealed_target" bytea NOT NULL, "types" text array NOT NULL, "sent_lines" bigint NOT NULL DEFAULT '0', "dropped_lines" bigint NOT NULL DEFAULT '0', "last_sent_at" TIMESTAMP WITH TIME ZONE, CONSTRAINT "log_drains_pkey" PRIMARY KEY ("id"));
CREATE INDEX "log_drains_tenant_id_position_idx" ON "log_drains"  ("tenant_id", "position") ;
CREATE TABLE "log_drain_positions" ("drain_id" uuid NOT NULL, "log_id" uuid NOT NULL, "next_line" bigint NOT NULL, "updated_at" TIMESTAMP WITH TIME ZONE NOT NULL, CONSTRAINT "log_drain_positions_pkey" PRIMARY KEY ("drain_id", "log_id"));
CREATE INDEX "log_drain_positions_log_id_idx" ON "log_drain_positions"  ("log_id") ;
CREATE TABLE "log_settings" ("tenant_id" uuid NOT NULL, "retention_days" integer, "max_mb" integer, CONSTRAINT "log_settings_pkey" PRIMARY KEY ("tenant_id"));
ALTER TABLE "log_sources" ADD CONSTRAINT "log_sources_log_id_fkey" FOREIGN KEY ("log_id") REFERENCES "logs"("id") ON DELETE CASCADE ON UPDATE NO ACTION;
ALTER TABLE "log_segments" ADD CONSTRAINT "log_segments_log_id_fkey" FOREIGN KEY ("log_id") REFERENCES "logs"("id") ON DELETE NO ACTION ON UPDATE NO ACTION;
ALTER TABLE "log_drain_positions" ADD CONSTRAINT "log_drain_positions_drain_id_fkey" FOREIGN KEY ("drain_id") REFERENCES "log_drains"("id") ON DELETE CASCADE ON UPDATE NO ACTION;
ALTER TABLE "log_drain_positions" ADD CONSTRAINT "log_drain_positions_log_id_fkey" FOREIGN KEY ("log_id") REFERENCES "logs"("id") ON DELETE CASCADE ON UPDATE NO ACTION;
CREATE UNIQUE INDEX log_drains_name_key ON log_drains (tenant_id, lower(name));
CREATE TRIGGER resource_entry AFTER INSERT OR DELETE OR UPDATE OF name, deleted_at ON log_drains
  FOR EACH ROW EXECUTE FUNCTION keep_resource_entry('log drain');
`;
}
