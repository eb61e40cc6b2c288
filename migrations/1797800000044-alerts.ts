import { SqlMigration } from './sql-migration.js';

export class Alerts1797800000044 extends SqlMigration {
  readonly sql = `
CREATE TABLE "alerts" ("id" uuid NOT NULL DEFAULT gen_random_uuid(), "position" BIGSERIAL NOT NULL, "created_at" TIMESTAMP WITH TIME ZONE NOT NULL DEFAULT now(), "updated_at" TIMESTAMP WITH TIME ZONE NOT NULL DEFAULT now(), "tenant_id" uuid, "key" text NOT NULL, "rule" text NOT NULL, "subject_id" uuid NOT NULL, "subject_type" text NOT NULL, "subject_name" text NOT NULL, "reason" text NOT NULL, "is_down" boolean NOT NULL, "resolved_at" TIMESTAMP WITH TIME ZONE, "is_silenced" boolean NOT NULL DEFAULT false, CONSTRAINT "alerts_pkey" PRIMARY KEY ("id"));
CREATE INDEX "alerts_tenant_id_position_idx" ON "alerts"  ("tenant_id", "position") ;
CREATE INDEX "alerts_resolved_at_idx" ON "alerts"  ("resolved_at") ;
CREATE UNIQUE INDEX "alerts_key_idx" ON "alerts"  ("key") WHERE resolved_at IS NULL;
CREATE TABLE "disabled_alert_rules" ("id" uuid NOT NULL DEFAULT gen_random_uuid(), "position" BIGSERIAL NOT NULL, "created_at" TIMESTAMP WITH TIME ZONE NOT NULL DEFAULT now(), "updated_at" TIMESTAMP WITH TIME ZONE NOT NULL DEFAULT now(), "tenant_id" uuid, "rule" text NOT NULL, CONSTRAINT "disabled_alert_rules_pkey" PRIMARY KEY ("id"));
CREATE INDEX "disabled_alert_rules_tenant_id_position_idx" ON "disabled_alert_rules"  ("tenant_id", "position") ;
CREATE TABLE "alert_channels" ("id" uuid NOT NULL DEFAULT gen_random_uuid(), "position" BIGSERIAL NOT NULL, "created_at" TIMESTAMP WITH TIME ZONE NOT NULL DEFAULT now(), "updated_at" TIMESTAMP WITH TIME ZONE NOT NULL DEFAULT now(), "tenant_id" uuid, "name" text NOT NULL, "type" text NOT NULL, "target" text, "sealed_url" bytea, "is_enabled" boolean NOT NULL DEFAULT true, "publisher" jsonb, "outbox" jsonb NOT NULL, "last_sent_at" TIMESTAMP WITH TIME ZONE, "last_failure_at" TIMESTAMP WITH TIME ZONE, "last_failure" text, CONSTRAINT "alert_channels_pkey" PRIMARY KEY ("id"));
CREATE INDEX "alert_channels_tenant_id_position_idx" ON "alert_channels"  ("tenant_id", "position") ;
CREATE INDEX "alerts_position_idx" ON "alerts" ("position") WHERE tenant_id IS NULL;
CREATE INDEX "disabled_alert_rules_position_idx" ON "disabled_alert_rules" ("position") WHERE tenant_id IS NULL;
CREATE INDEX "alert_channels_position_idx" ON "alert_channels" ("position") WHERE tenant_id IS NULL;
ALTER TABLE "subscriptions" ALTER COLUMN "topic_id" DROP NOT NULL;
CREATE INDEX "cron_runs_finished_at_job_id_idx" ON "cron_runs"  ("finished_at", "job_id") WHERE status IN ('FAILED', 'SKIPPED') OR created_at - scheduled_at >= interval '1 minute';
ALTER TABLE "alerts" ADD CONSTRAINT "alerts_tenant_id_fkey" FOREIGN KEY ("tenant_id") REFERENCES "tenants"("id") ON DELETE CASCADE ON UPDATE NO ACTION;
ALTER TABLE "disabled_alert_rules" ADD CONSTRAINT "disabled_alert_rules_tenant_id_fkey" FOREIGN KEY ("tenant_id") REFERENCES "tenants"("id") ON DELETE CASCADE ON UPDATE NO ACTION;
ALTER TABLE "alert_channels" ADD CONSTRAINT "alert_channels_tenant_id_fkey" FOREIGN KEY ("tenant_id") REFERENCES "tenants"("id") ON DELETE CASCADE ON UPDATE NO ACTION;
`;
}
