import { SqlMigration } from './sql-migration.js';

export class Stacks1797800000041 extends SqlMigration {
  readonly sql = `
CREATE TABLE "stacks" ("id" uuid NOT NULL DEFAULT gen_random_uuid(), "position" BIGSERIAL NOT NULL, "created_at" TIMESTAMP WITH TIME ZONE NOT NULL DEFAULT now(), "updated_at" TIMESTAMP WITH TIME ZONE NOT NULL DEFAULT now(), "tenant_id" uuid NOT NULL, "user_id" uuid NOT NULL, "name" text NOT NULL, "environment" text, "domain" text, "resources" jsonb NOT NULL, "status" text NOT NULL, "status_reason" text, "last_run_id" uuid, "expires_at" TIMESTAMP WITH TIME ZONE, "expiry_author" jsonb, CONSTRAINT "stacks_pkey" PRIMARY KEY ("id"));
CREATE INDEX "stacks_tenant_id_position_idx" ON "stacks"  ("tenant_id", "position") ;
CREATE TABLE "stack_runs" ("id" uuid NOT NULL DEFAULT gen_random_uuid(), "position" BIGSERIAL NOT NULL, "created_at" TIMESTAMP WITH TIME ZONE NOT NULL DEFAULT now(), "updated_at" TIMESTAMP WITH TIME ZONE NOT NULL DEFAULT now(), "tenant_id" uuid NOT NULL, "user_id" uuid NOT NULL, "stack_id" uuid, "stack_name" text, "action" text NOT NULL, "author" jsonb NOT NULL, "commit" text, "domain" text, "waits" boolean NOT NULL, "sealed_entries" bytea, "steps" jsonb NOT NULL, "status" text NOT NULL, "status_reason" text, "finished_at" TIMESTAMP WITH TIME ZONE, CONSTRAINT "stack_runs_pkey" PRIMARY KEY ("id"));
CREATE INDEX "stack_runs_tenant_id_position_idx" ON "stack_runs"  ("tenant_id", "position") ;
CREATE INDEX "stack_runs_stack_id_idx" ON "stack_runs"  ("stack_id") ;
CREATE INDEX "stack_runs_finished_at_idx" ON "stack_runs"  ("finished_at") ;
CREATE INDEX "stack_runs_tenant_id_idx" ON "stack_runs"  ("tenant_id") WHERE finished_at IS NULL;
ALTER TABLE "instances" ADD "files" jsonb NOT NULL DEFAULT '[]';
ALTER TABLE "instances" ADD "overrides" jsonb NOT NULL DEFAULT '{}';
CREATE UNIQUE INDEX stacks_name_key ON stacks (tenant_id, lower(name));
CREATE TRIGGER resource_entry AFTER INSERT OR DELETE ON stack_runs
  FOR EACH ROW EXECUTE FUNCTION keep_resource_entry('stack run');
CREATE TABLE "previews" ("id" uuid NOT NULL DEFAULT gen_random_uuid(), "position" BIGSERIAL NOT NULL, "created_at" TIMESTAMP WITH TIME ZONE NOT NULL DEFAULT now(), "updated_at" TIMESTAMP WITH TIME ZONE NOT NULL DEFAULT now(), "tenant_id" uuid NOT NULL, "user_id" uuid NOT NULL, "generation" integer NOT NULL DEFAULT '1', "settled_generation" integer NOT NULL DEFAULT '0', "deleted_at" TIMESTAMP WITH TIME ZONE, "status_reason" text, "work_error" text, "name" text NOT NULL, "pipeline_id" uuid NOT NULL, "number" integer NOT NULL, "ref" text NOT NULL, "commit" text NOT NULL, "is_fork" boolean NOT NULL, "approved_commit" text, "is_reopened" boolean NOT NULL DEFAULT false, "author" jsonb NOT NULL, "attempt" jsonb, "stack" jsonb, "deployed_commit" text, "url" text, CONSTRAINT "previews_pkey" PRIMARY KEY ("id"));
CREATE INDEX "previews_tenant_id_position_idx" ON "previews"  ("tenant_id", "position") ;
CREATE UNIQUE INDEX "previews_pipeline_id_number_idx" ON "previews"  ("pipeline_id", "number") ;
ALTER TABLE "pipeline_steps" ADD "deploy" jsonb;
CREATE UNIQUE INDEX previews_name_key ON previews (tenant_id, lower(name));
CREATE TRIGGER resource_entry AFTER INSERT OR DELETE OR UPDATE OF name, deleted_at ON previews
  FOR EACH ROW EXECUTE FUNCTION keep_resource_entry('preview');
`;
}
