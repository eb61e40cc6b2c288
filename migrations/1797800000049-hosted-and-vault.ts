import { SqlMigration } from './sql-migration.js';

export class HostedAndVault1797800000049 extends SqlMigration {
  readonly sql = `
CREATE TABLE "credential_copies" ("id" uuid NOT NULL DEFAULT gen_random_uuid(), "datastore_id" uuid NOT NULL, "path" text NOT NULL, "mount" text, "fingerprint" text, "error" text, CONSTRAINT "credential_copies_pkey" PRIMARY KEY ("id"));
CREATE UNIQUE INDEX "credential_copies_datastore_id_idx" ON "credential_copies"  ("datastore_id") ;
CREATE TABLE "hosted_accounts" ("provider" text NOT NULL, "id" uuid NOT NULL DEFAULT gen_random_uuid(), "has_key" boolean NOT NULL, "fault" text, CONSTRAINT "hosted_accounts_pkey" PRIMARY KEY ("provider"));
CREATE TABLE "hosted_projects" ("datastore_id" uuid NOT NULL, "project_id" text, "requested_at" TIMESTAMP WITH TIME ZONE, CONSTRAINT "hosted_projects_pkey" PRIMARY KEY ("datastore_id"));
ALTER TABLE "hosted_projects" ADD CONSTRAINT "hosted_projects_datastore_id_fkey" FOREIGN KEY ("datastore_id") REFERENCES "resources"("id") ON DELETE CASCADE ON UPDATE NO ACTION DEFERRABLE INITIALLY DEFERRED;
`;
}
