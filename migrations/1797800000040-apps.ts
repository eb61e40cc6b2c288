import { SqlMigration } from './sql-migration.js';

export class Apps1797800000040 extends SqlMigration {
  readonly sql = `
ALTER TABLE "api_keys" DROP CONSTRAINT "api_keys_user_id_fkey";
CREATE TABLE "service_accounts" ("id" uuid NOT NULL DEFAULT gen_random_uuid(), "position" BIGSERIAL NOT NULL, "created_at" TIMESTAMP WITH TIME ZONE NOT NULL DEFAULT now(), "updated_at" TIMESTAMP WITH TIME ZONE NOT NULL DEFAULT now(), "tenant_id" uuid NOT NULL, "user_id" uuid NOT NULL, "name" text NOT NULL, "grants" jsonb NOT NULL, "owner_id" uuid, CONSTRAINT "service_accounts_pkey" PRIMARY KEY ("id"));
CREATE INDEX "service_accounts_tenant_id_position_idx" ON "service_accounts"  ("tenant_id", "position") ;
CREATE INDEX "service_accounts_owner_id_idx" ON "service_accounts"  ("owner_id") ;
CREATE TABLE "lent_logins" ("borrower_id" uuid NOT NULL, "set_id" uuid NOT NULL, "login_version" integer NOT NULL, CONSTRAINT "lent_logins_pkey" PRIMARY KEY ("borrower_id", "set_id"));
CREATE INDEX "lent_logins_set_id_login_version_idx" ON "lent_logins"  ("set_id", "login_version") ;
CREATE TABLE "jobs" ("id" uuid NOT NULL DEFAULT gen_random_uuid(), "position" BIGSERIAL NOT NULL, "created_at" TIMESTAMP WITH TIME ZONE NOT NULL DEFAULT now(), "updated_at" TIMESTAMP WITH TIME ZONE NOT NULL DEFAULT now(), "tenant_id" uuid NOT NULL, "user_id" uuid NOT NULL, "group_id" uuid NOT NULL, "cause" text NOT NULL, "cmd" text array NOT NULL, "template_number" integer NOT NULL, "timeout_seconds" integer NOT NULL, "instance_id" uuid NOT NULL, "is_canceled" boolean NOT NULL DEFAULT false, "status" text NOT NULL DEFAULT 'PENDING', "status_reason" text, "exit_code" integer, "finished_at" TIMESTAMP WITH TIME ZONE, "output_cursor" jsonb, "output_bytes" integer NOT NULL DEFAULT '0', CONSTRAINT "jobs_pkey" PRIMARY KEY ("id"));
CREATE INDEX "jobs_tenant_id_position_idx" ON "jobs"  ("tenant_id", "position") ;
CREATE INDEX "jobs_instance_id_idx" ON "jobs"  ("instance_id") ;
CREATE INDEX "jobs_finished_at_idx" ON "jobs"  ("finished_at") ;
CREATE INDEX "jobs_group_id_position_idx" ON "jobs"  ("group_id", "position") ;
CREATE TABLE "job_output" ("id" uuid NOT NULL DEFAULT gen_random_uuid(), "position" BIGSERIAL NOT NULL, "created_at" TIMESTAMP WITH TIME ZONE NOT NULL DEFAULT now(), "updated_at" TIMESTAMP WITH TIME ZONE NOT NULL DEFAULT now(), "job_id" uuid NOT NULL, "content" text NOT NULL, CONSTRAINT "job_output_pkey" PRIMARY KEY ("id"));
CREATE INDEX "job_output_job_id_position_idx" ON "job_output"  ("job_id", "position") ;
CREATE TABLE "scaling_group_revisions" ("id" uuid NOT NULL DEFAULT gen_random_uuid(), "position" BIGSERIAL NOT NULL, "created_at" TIMESTAMP WITH TIME ZONE NOT NULL DEFAULT now(), "updated_at" TIMESTAMP WITH TIME ZONE NOT NULL DEFAULT now(), "tenant_id" uuid NOT NULL, "group_id" uuid NOT NULL, "number" integer NOT NULL, "template" jsonb NOT NULL, "cause" text NOT NULL, "repeated_number" integer, "author_id" uuid, "status" text NOT NULL DEFAULT 'IN_PROGRESS', "status_reason" text, "last_output" text, "finished_at" TIMESTAMP WITH TIME ZONE, CONSTRAINT "scaling_group_revisions_group_id_number_key" UNIQUE ("group_id", "number"), CONSTRAINT "scaling_group_revisions_pkey" PRIMARY KEY ("id"));
CREATE INDEX "scaling_group_revisions_tenant_id_position_idx" ON "scaling_group_revisions"  ("tenant_id", "position") ;
ALTER TABLE "load_balancers" ADD "dns_name" text;
ALTER TABLE "load_balancers" ADD "target_responses" jsonb NOT NULL DEFAULT '{}';
ALTER TABLE "instances" ADD "sealed_env" bytea;
ALTER TABLE "instances" ADD "sealed_env_names" text array NOT NULL DEFAULT '{}';
ALTER TABLE "instances" ADD "runs_once" boolean NOT NULL DEFAULT false;
ALTER TABLE "instances" ADD "shared_dns_name" text;
ALTER TABLE "api_keys" ADD "service_account_id" uuid;
ALTER TABLE "lb_targets" ADD "has_only_upgraded" boolean NOT NULL DEFAULT false;
ALTER TABLE "scaling_groups" ADD "dns_name" text;
ALTER TABLE "scaling_groups" ADD "sealed_keys" bytea;
ALTER TABLE "scaling_groups" ADD "last_output" text;
ALTER TABLE "scaling_groups" ADD "rollout_phase" text NOT NULL DEFAULT 'members';
ALTER TABLE "scaling_groups" ADD "release_job_id" uuid;
ALTER TABLE "scaling_groups" ADD "canary" jsonb;
ALTER TABLE "scaling_groups" ADD "rollout_result" text;
ALTER TABLE "replica_sets" ADD "login_version" integer NOT NULL DEFAULT '1';
ALTER TABLE "replica_sets" ADD "login_grace_seconds" integer NOT NULL DEFAULT '0';
ALTER TABLE "replica_sets" ADD "previous_login_until" TIMESTAMP WITH TIME ZONE;
ALTER TABLE "replica_sets" ADD "dns_name" text;
ALTER TABLE "scaling_group_members" ADD "variables_digest" text;
ALTER TABLE "cron_jobs" ADD "command" jsonb;
ALTER TABLE "cron_runs" ADD "group_job_id" uuid;
CREATE INDEX "api_keys_service_account_id_idx" ON "api_keys"  ("service_account_id") ;
ALTER TABLE "service_accounts" ADD CONSTRAINT "service_accounts_owner_id_fkey" FOREIGN KEY ("owner_id") REFERENCES "resources"("id") ON DELETE CASCADE ON UPDATE NO ACTION DEFERRABLE INITIALLY DEFERRED;
ALTER TABLE "api_keys" ADD CONSTRAINT "api_keys_service_account_id_fkey" FOREIGN KEY ("service_account_id") REFERENCES "service_accounts"("id") ON DELETE CASCADE ON UPDATE NO ACTION;
ALTER TABLE "lent_logins" ADD CONSTRAINT "lent_logins_set_id_fkey" FOREIGN KEY ("set_id") REFERENCES "replica_sets"("id") ON DELETE CASCADE ON UPDATE NO ACTION;
ALTER TABLE "lent_logins" ADD CONSTRAINT "lent_logins_borrower_id_fkey" FOREIGN KEY ("borrower_id") REFERENCES "resources"("id") ON DELETE CASCADE ON UPDATE NO ACTION DEFERRABLE INITIALLY DEFERRED;
ALTER TABLE "jobs" ADD CONSTRAINT "jobs_group_id_fkey" FOREIGN KEY ("group_id") REFERENCES "scaling_groups"("id") ON DELETE CASCADE ON UPDATE NO ACTION;
ALTER TABLE "job_output" ADD CONSTRAINT "job_output_job_id_fkey" FOREIGN KEY ("job_id") REFERENCES "jobs"("id") ON DELETE CASCADE ON UPDATE NO ACTION;
ALTER TABLE "scaling_group_revisions" ADD CONSTRAINT "scaling_group_revisions_group_id_fkey" FOREIGN KEY ("group_id") REFERENCES "scaling_groups"("id") ON DELETE CASCADE ON UPDATE NO ACTION;
CREATE UNIQUE INDEX service_accounts_name_key ON service_accounts (tenant_id, lower(name));

UPDATE scaling_groups SET
  pacing = pacing || '{"canary_seconds": 0}',
  rollout_result = CASE WHEN halt_reason IS NOT NULL THEN 'FAILED'
    WHEN proven_template->>'id' = template->>'id' AND is_converged THEN 'SUCCEEDED' END;
-- The last template that worked gets a revision too, so that a halted rollout can be rolled back.
INSERT INTO scaling_group_revisions
  (tenant_id, group_id, number, template, cause, status, status_reason, created_at)
SELECT tenant_id, id, number, template, CASE number WHEN 1 THEN 'create' ELSE 'update' END, status, reason,
  CASE number WHEN 1 THEN created_at ELSE updated_at END
FROM (
  SELECT tenant_id, id, created_at, updated_at, (proven_template->>'number')::integer AS number,
    proven_template AS template, 'SUCCEEDED' AS status, NULL AS reason
  FROM scaling_groups WHERE proven_template->>'id' <> template->>'id'
  UNION ALL
  SELECT tenant_id, id, created_at, updated_at, (template->>'number')::integer,
    template, coalesce(rollout_result, 'IN_PROGRESS'), halt_reason
  FROM scaling_groups
) known ORDER BY id, number;
`;
}
