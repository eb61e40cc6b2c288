import { SqlMigration } from './sql-migration.js';

export class Domains1797800000039 extends SqlMigration {
  readonly sql = `
CREATE TABLE "own_keys" ("id" uuid NOT NULL, "purpose" text NOT NULL, "certificate" text NOT NULL, "sealed_key" bytea NOT NULL, CONSTRAINT "own_keys_purpose_key" UNIQUE ("purpose"), CONSTRAINT "own_keys_pkey" PRIMARY KEY ("id"));
CREATE TABLE "host_names" ("id" uuid NOT NULL, "host" text NOT NULL, "tenant_id" uuid, "source" text NOT NULL, "chain" text NOT NULL, "sealed_key" bytea NOT NULL, "issuer" text NOT NULL, "fingerprint" text NOT NULL, "digest" text NOT NULL, "renews_at" TIMESTAMP WITH TIME ZONE NOT NULL, "expires_at" TIMESTAMP WITH TIME ZONE NOT NULL, "is_renewal_requested" boolean NOT NULL DEFAULT false, "order_error" text, CONSTRAINT "host_names_host_key" UNIQUE ("host"), CONSTRAINT "host_names_pkey" PRIMARY KEY ("id"));
CREATE TABLE "domains" ("id" uuid NOT NULL DEFAULT gen_random_uuid(), "position" BIGSERIAL NOT NULL, "created_at" TIMESTAMP WITH TIME ZONE NOT NULL DEFAULT now(), "updated_at" TIMESTAMP WITH TIME ZONE NOT NULL DEFAULT now(), "tenant_id" uuid NOT NULL, "user_id" uuid NOT NULL, "generation" integer NOT NULL DEFAULT '1', "settled_generation" integer NOT NULL DEFAULT '0', "deleted_at" TIMESTAMP WITH TIME ZONE, "status_reason" text, "work_error" text, "name" text NOT NULL, "host" text NOT NULL, "path_prefix" text NOT NULL, "load_balancer_id" uuid NOT NULL, "https_port" integer NOT NULL, "certificate" jsonb, "ingress_error" text, "certificate_error" text, "needs_acme" boolean NOT NULL DEFAULT false, CONSTRAINT "domains_pkey" PRIMARY KEY ("id"));
CREATE INDEX "domains_tenant_id_position_idx" ON "domains"  ("tenant_id", "position") ;
CREATE INDEX "domains_host_idx" ON "domains"  ("host") ;
CREATE INDEX "domains_load_balancer_id_idx" ON "domains"  ("load_balancer_id") ;
CREATE TABLE "domain_grants" ("id" uuid NOT NULL DEFAULT gen_random_uuid(), "position" BIGSERIAL NOT NULL, "created_at" TIMESTAMP WITH TIME ZONE NOT NULL DEFAULT now(), "updated_at" TIMESTAMP WITH TIME ZONE NOT NULL DEFAULT now(), "host" text NOT NULL, "tenant_id" uuid NOT NULL, CONSTRAINT "domain_grants_host_key" UNIQUE ("host"), CONSTRAINT "domain_grants_pkey" PRIMARY KEY ("id"));
CREATE INDEX "domain_grants_position_idx" ON "domain_grants"  ("position") ;
CREATE TABLE "certificate_orders" ("id" uuid NOT NULL DEFAULT gen_random_uuid(), "host" text NOT NULL, "tenant_id" uuid, "placed_at" TIMESTAMP WITH TIME ZONE NOT NULL, "outcome" text NOT NULL DEFAULT 'open', "retry_at" TIMESTAMP WITH TIME ZONE, CONSTRAINT "certificate_orders_pkey" PRIMARY KEY ("id"));
CREATE INDEX "certificate_orders_host_idx" ON "certificate_orders"  ("host") ;
CREATE INDEX "certificate_orders_placed_at_idx" ON "certificate_orders"  ("placed_at") ;
CREATE TABLE "host_ingresses" ("host_id" uuid NOT NULL, "version" text, "surroundings" text NOT NULL DEFAULT '', "error" text, "https_port" integer, "answers_challenges" boolean NOT NULL DEFAULT false, "routes" jsonb NOT NULL DEFAULT '{}', "certificates" jsonb NOT NULL DEFAULT '{}', CONSTRAINT "host_ingresses_pkey" PRIMARY KEY ("host_id"));
ALTER TABLE "domains" ADD CONSTRAINT "domains_host_fkey" FOREIGN KEY ("host") REFERENCES "host_names"("host") ON DELETE NO ACTION ON UPDATE NO ACTION DEFERRABLE INITIALLY DEFERRED;
CREATE UNIQUE INDEX domains_name_key ON domains (tenant_id, lower(name));
CREATE TRIGGER resource_entry AFTER INSERT OR DELETE OR UPDATE OF name, deleted_at ON domains
  FOR EACH ROW EXECUTE FUNCTION keep_resource_entry('domain');
`;
}
