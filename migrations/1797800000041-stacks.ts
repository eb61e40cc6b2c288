import { SqlMigration } from './sql-migration.js';

export class Stacks1797800000041 extends SqlMigration {
  readonly sql = `
CREATE TABLE "stacks" ("id" uuid NOT NULL DEFAULT gen_random_uuid(), "position" BIGSERIAL NOT NULL, "created_at" TIMESTAMP WITH TIME ZONE NOT NULL DEFAULT now(), "updated_at" TIMESTAMP WITH TIME ZONE NOT NULL DEFAULT now(), "tenant_id" uuid NOT NULL, "user_id" uuid NOT NULL, "name" text NOT NULL, "environment" text, "domain" text, "resources" jsonb NOT NULL, "status" text NOT NULL, "status_reason" text, "last_run_id" uuid, "expires_at" TIMESTAMP WITH TIME ZONE, "expiry_author" jsonb, CONSTRAINT "stacks_pkey" PRIMARY KEY ("id"));
CREATE INDEX "stacks_tenant_id_position_idx" ON "stacks"  ("tenant_id", "position") ;
CREATE TABLE "stack_runs" ("id" uuid NOT NULL DEFAULT gen_random_uuid(), "position" BIGSERIAL NOT NULL, "created_at" TIMESTAMP WITH TIME ZONE NOT NULL DEFAULT now(), "updated_at" TIMESTAMP WITH TIME ZONE NOT NULL DEFAULT now(), "tenant_id" uuid NOT NULL, "user_id" uuid NOT NULL, "stack_id" uuid, "stack_name" text, "action" text NOT NULL, "author" jsonb NOT NULL, "commit" text, "waits" boolean NOT NULL, "sealed_entries" bytea, "steps" jsonb NOT NULL, "status" text NOT NULL, "status_reason" text, "finished_at" TIMESTAMP WITH TIME ZONE, CONSTRAINT "stack_runs_pkey" PRIMARY KEY ("id"));
CREATE INDEX "stack_runs_tenant_id_position_idx" ON "stack_runs"  ("tenant_id", "position") ;
CREATE INDEX "stack_runs_stack_id_idx" ON "stack_runs"  ("stack_id") ;
CREATE INDEX "stack_runs_finished_at_idx" ON "stack_runs"  ("finished_at") ;
CREATE INDEX "stack_runs_tenant_id_idx" ON "stack_runs"  ("tenant_id") WHERE finished_at IS NULL;
ALTER TABLE "instances" ADD "files" jsonb NOT NULL DEFAULT '[]';
ALTER TABLE "instances" ADD "overrides" jsonb NOT NULL DEFAULT '{}';
CREATE UNIQUE INDEX stacks_name_key ON stacks (tenant_id, lower(name));
CREATE TRIGGER resource_entry AFTER INSERT OR DELETE ON stack_runs
  FOR EACH ROW EXECUTE FUNCTION keep_resource_entry('stack run');
-- Every role could use the apply command, within its other permissions.
UPDATE roles SET permissions = permissions || CASE
    WHEN EXISTS (SELECT FROM unnest(permissions) held WHERE held NOT LIKE '%:read')
    THEN ARRAY['stack:apply', 'stack:read'] ELSE ARRAY['stack:read'] END
  WHERE NOT is_built_in AND '*' <> ALL (permissions);
`;
}
