import { SqlMigration } from './sql-migration.js';

export class Team1797800000042 extends SqlMigration {
  readonly sql = `
CREATE TABLE "access_policy" ("id" uuid NOT NULL DEFAULT gen_random_uuid(), "everyone_may_create_tenants" boolean NOT NULL, "viewers_see_variables" boolean NOT NULL, CONSTRAINT "access_policy_pkey" PRIMARY KEY ("id"));
INSERT INTO access_policy (everyone_may_create_tenants, viewers_see_variables)
  SELECT is_in_use, is_in_use FROM (SELECT EXISTS (SELECT FROM users) AS is_in_use) AS installation;
CREATE TABLE "former_actors" ("id" uuid NOT NULL, "kind" text NOT NULL, "name" text NOT NULL, CONSTRAINT "former_actors_pkey" PRIMARY KEY ("id"));
CREATE TABLE "second_factors" ("id" uuid NOT NULL, "sealed_secret" bytea NOT NULL, "is_confirmed" boolean NOT NULL, "last_step" integer NOT NULL, "recovery_hashes" text array NOT NULL, "failures" integer NOT NULL, "locked_until" TIMESTAMP WITH TIME ZONE, CONSTRAINT "second_factors_pkey" PRIMARY KEY ("id"));
CREATE TABLE "sso_links" ("id" uuid NOT NULL DEFAULT gen_random_uuid(), "position" BIGSERIAL NOT NULL, "created_at" TIMESTAMP WITH TIME ZONE NOT NULL DEFAULT now(), "updated_at" TIMESTAMP WITH TIME ZONE NOT NULL DEFAULT now(), "user_id" uuid NOT NULL, "issuer" text NOT NULL, "subject" text NOT NULL, CONSTRAINT "sso_links_issuer_subject_key" UNIQUE ("issuer", "subject"), CONSTRAINT "sso_links_pkey" PRIMARY KEY ("id"));
CREATE INDEX "sso_links_user_id_position_idx" ON "sso_links"  ("user_id", "position") ;
CREATE TABLE "sso_attempts" ("state" text NOT NULL, "redirect_uri" text NOT NULL, "port" integer, "user_id" uuid, "expires_at" TIMESTAMP WITH TIME ZONE NOT NULL, CONSTRAINT "sso_attempts_pkey" PRIMARY KEY ("state"));
CREATE INDEX "sso_attempts_expires_at_idx" ON "sso_attempts"  ("expires_at") ;
ALTER TABLE "api_keys" ADD "permissions" text array;
ALTER TABLE "users" ADD "may_create_tenants" boolean NOT NULL DEFAULT false;
ALTER TABLE "users" ADD "disabled_at" TIMESTAMP WITH TIME ZONE;
ALTER TABLE "users" ALTER COLUMN "home_tenant_id" DROP NOT NULL;
ALTER TABLE "users" ALTER COLUMN "default_tenant_id" DROP NOT NULL;
CREATE INDEX "resources_tenant_id_idx" ON "resources"  ("tenant_id") ;
CREATE INDEX "invitations_email_idx" ON "invitations"  ("email") ;
ALTER TABLE "audit_entries" ADD CONSTRAINT "audit_entries_tenant_id_fkey" FOREIGN KEY ("tenant_id") REFERENCES "tenants"("id") NOT VALID;
ALTER TABLE "second_factors" ADD CONSTRAINT "second_factors_id_fkey" FOREIGN KEY ("id") REFERENCES "users"("id") ON DELETE CASCADE ON UPDATE NO ACTION;
ALTER TABLE "sso_links" ADD CONSTRAINT "sso_links_user_id_fkey" FOREIGN KEY ("user_id") REFERENCES "users"("id") ON DELETE CASCADE ON UPDATE NO ACTION;
`;
}
