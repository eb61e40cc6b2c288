import { SqlMigration } from './sql-migration.js';

export class Usage1797800000045 extends SqlMigration {
  readonly sql = `
CREATE TABLE "usage_resources" ("id" uuid NOT NULL, "tenant_id" uuid NOT NULL, "type" text NOT NULL, "name" text NOT NULL, "part_of" uuid, "measured_at" TIMESTAMP WITH TIME ZONE NOT NULL, "figures" jsonb NOT NULL, CONSTRAINT "usage_resources_pkey" PRIMARY KEY ("id"));
CREATE INDEX "usage_resources_tenant_id_idx" ON "usage_resources"  ("tenant_id") ;
CREATE TABLE "usage_minutes" ("resource_id" uuid NOT NULL, "time" TIMESTAMP WITH TIME ZONE NOT NULL, "cpu_sum" double precision NOT NULL, "cpu_count" integer NOT NULL, "memory_sum" double precision NOT NULL, "memory_count" integer NOT NULL, "memory_max" double precision, "disk_bytes" double precision, "traffic_seconds" double precision NOT NULL, "requests" double precision NOT NULL, "responses" double precision NOT NULL, "errors" double precision NOT NULL, "latency_sum" double precision NOT NULL, CONSTRAINT "usage_minutes_pkey" PRIMARY KEY ("resource_id", "time"));
CREATE INDEX "usage_minutes_time_idx" ON "usage_minutes"  ("time") ;
CREATE TABLE "usage_half_hours" ("resource_id" uuid NOT NULL, "time" TIMESTAMP WITH TIME ZONE NOT NULL, "cpu_sum" double precision NOT NULL, "cpu_count" integer NOT NULL, "memory_sum" double precision NOT NULL, "memory_count" integer NOT NULL, "memory_max" double precision, "disk_bytes" double precision, "traffic_seconds" double precision NOT NULL, "requests" double precision NOT NULL, "responses" double precision NOT NULL, "errors" double precision NOT NULL, "latency_sum" double precision NOT NULL, CONSTRAINT "usage_half_hours_pkey" PRIMARY KEY ("resource_id", "time"));
CREATE INDEX "usage_half_hours_time_idx" ON "usage_half_hours"  ("time") ;
CREATE TABLE "usage_months" ("month" TIMESTAMP WITH TIME ZONE NOT NULL, "resource_id" uuid NOT NULL, "owner_id" uuid NOT NULL, "tenant_slug" text, "type" text NOT NULL, "name" text NOT NULL, "instance_hours" double precision NOT NULL, "measured_hours" double precision NOT NULL, "reserved_vcpu_hours" double precision NOT NULL, "used_vcpu_hours" double precision NOT NULL, "reserved_memory_gb_hours" double precision NOT NULL, "used_memory_gb_hours" double precision NOT NULL, "reserved_storage_gb_hours" double precision NOT NULL, "used_storage_gb_hours" double precision NOT NULL, "reserved_cost" double precision NOT NULL, "used_cost" double precision NOT NULL, CONSTRAINT "usage_months_pkey" PRIMARY KEY ("month", "resource_id"));
CREATE INDEX "usage_months_owner_id_month_idx" ON "usage_months"  ("owner_id", "month") ;
CREATE TABLE "usage_clock" ("id" integer NOT NULL, "metered_through" TIMESTAMP WITH TIME ZONE NOT NULL, CONSTRAINT "usage_clock_pkey" PRIMARY KEY ("id"));
ALTER TABLE "usage_resources" ADD CONSTRAINT "usage_resources_tenant_id_fkey" FOREIGN KEY ("tenant_id") REFERENCES "tenants"("id") ON DELETE CASCADE ON UPDATE NO ACTION;
ALTER TABLE "usage_minutes" ADD CONSTRAINT "usage_minutes_resource_id_fkey" FOREIGN KEY ("resource_id") REFERENCES "usage_resources"("id") ON DELETE CASCADE ON UPDATE NO ACTION;
ALTER TABLE "usage_half_hours" ADD CONSTRAINT "usage_half_hours_resource_id_fkey" FOREIGN KEY ("resource_id") REFERENCES "usage_resources"("id") ON DELETE CASCADE ON UPDATE NO ACTION;
`;
}
