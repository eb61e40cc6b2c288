import { SqlMigration } from './sql-migration.js';

export class FloatingAddresses1797800000037 extends SqlMigration {
  readonly sql = `
CREATE TABLE "floating_addresses" ("id" uuid NOT NULL DEFAULT gen_random_uuid(), "position" BIGSERIAL NOT NULL, "created_at" TIMESTAMP WITH TIME ZONE NOT NULL DEFAULT now(), "updated_at" TIMESTAMP WITH TIME ZONE NOT NULL DEFAULT now(), "address" inet NOT NULL, "router_id" smallint NOT NULL, "forwards_ports" boolean NOT NULL, CONSTRAINT "floating_addresses_address_key" UNIQUE ("address"), CONSTRAINT "floating_addresses_router_id_key" UNIQUE ("router_id"), CONSTRAINT "floating_addresses_pkey" PRIMARY KEY ("id"));
ALTER TABLE "hosts" ADD "engine_identity" text;
ALTER TABLE "hosts" ADD "floating" jsonb;
ALTER TABLE "hosts" ADD "floating_reason" text;
`;
}
