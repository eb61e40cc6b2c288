import { SqlMigration } from './sql-migration.js';

export class Builds1797800000038 extends SqlMigration {
  readonly sql = `
CREATE TABLE "image_blobs" ("digest" text NOT NULL, "diff_id" text NOT NULL, "blob" jsonb NOT NULL, CONSTRAINT "image_blobs_pkey" PRIMARY KEY ("digest"));
CREATE TABLE "image_blob_uses" ("holder_id" uuid NOT NULL, "digest" text NOT NULL, "tenant_id" uuid, "expires_at" TIMESTAMP WITH TIME ZONE, CONSTRAINT "image_blob_uses_pkey" PRIMARY KEY ("holder_id", "digest"));
CREATE INDEX "image_blob_uses_digest_idx" ON "image_blob_uses"  ("digest") ;
CREATE INDEX "image_blob_uses_tenant_id_digest_idx" ON "image_blob_uses"  ("tenant_id", "digest") ;
CREATE TABLE "stored_images" ("id" uuid NOT NULL DEFAULT gen_random_uuid(), "position" BIGSERIAL NOT NULL, "created_at" TIMESTAMP WITH TIME ZONE NOT NULL DEFAULT now(), "updated_at" TIMESTAMP WITH TIME ZONE NOT NULL DEFAULT now(), "tenant_id" uuid NOT NULL, "user_id" uuid NOT NULL, "name" text NOT NULL, "digest" text NOT NULL, "tags" text array NOT NULL, "media_type" text NOT NULL, "config_digest" text NOT NULL, "layer_digests" text array NOT NULL, "size_bytes" bigint NOT NULL, "exposed_ports" integer array NOT NULL, "bases" text array NOT NULL, "used_at" TIMESTAMP WITH TIME ZONE NOT NULL, CONSTRAINT "stored_images_tenant_id_name_digest_key" UNIQUE ("tenant_id", "name", "digest"), CONSTRAINT "stored_images_pkey" PRIMARY KEY ("id"));
CREATE INDEX "stored_images_tenant_id_position_idx" ON "stored_images"  ("tenant_id", "position") ;
CREATE TABLE "loaded_images" ("host_id" uuid NOT NULL, "name" text NOT NULL, "image_id" uuid, CONSTRAINT "loaded_images_pkey" PRIMARY KEY ("host_id", "name"));
CREATE INDEX "loaded_images_image_id_idx" ON "loaded_images"  ("image_id") ;
CREATE TABLE "builds" ("id" uuid NOT NULL DEFAULT gen_random_uuid(), "position" BIGSERIAL NOT NULL, "created_at" TIMESTAMP WITH TIME ZONE NOT NULL DEFAULT now(), "updated_at" TIMESTAMP WITH TIME ZONE NOT NULL DEFAULT now(), "tenant_id" uuid NOT NULL, "user_id" uuid NOT NULL, "name" text NOT NULL, "spec" jsonb NOT NULL, "vpc_id" uuid NOT NULL, "cache_scope" text NOT NULL, "commit" text, "cpus" integer NOT NULL, "memory_mb" integer NOT NULL, "plan" jsonb, "host_id" uuid, "address" inet, "inputs" jsonb, "container_id" text, "end" jsonb, "log_cursor" jsonb, "sealed_log_tail" bytea, "log_bytes" integer NOT NULL DEFAULT '0', "status" text NOT NULL, "status_reason" text, "image" text, "exposed_ports" integer array, "started_at" TIMESTAMP WITH TIME ZONE, "finished_at" TIMESTAMP WITH TIME ZONE, CONSTRAINT "builds_pkey" PRIMARY KEY ("id"));
CREATE INDEX "builds_tenant_id_position_idx" ON "builds"  ("tenant_id", "position") ;
CREATE INDEX "builds_finished_at_idx" ON "builds"  ("finished_at") ;
CREATE INDEX "builds_tenant_id_idx" ON "builds"  ("tenant_id") WHERE finished_at IS NULL;
CREATE INDEX "builds_tenant_id_name_position_idx" ON "builds"  ("tenant_id", "name", "position") ;
CREATE TABLE "build_bases" ("id" uuid NOT NULL DEFAULT gen_random_uuid(), "host_id" uuid NOT NULL, "image_id" text NOT NULL, "blob_digests" text array, "is_unpacked" boolean NOT NULL DEFAULT false, "status_reason" text, "used_at" TIMESTAMP WITH TIME ZONE, CONSTRAINT "build_bases_pkey" PRIMARY KEY ("id"));
CREATE UNIQUE INDEX "build_bases_host_id_image_id_idx" ON "build_bases"  ("host_id", "image_id") WHERE used_at IS NOT NULL;
CREATE TABLE "build_contexts" ("tenant_id" uuid NOT NULL, "digest" text NOT NULL, "blob" jsonb NOT NULL, "used_at" TIMESTAMP WITH TIME ZONE NOT NULL, CONSTRAINT "build_contexts_pkey" PRIMARY KEY ("tenant_id", "digest"));
CREATE INDEX "build_contexts_used_at_idx" ON "build_contexts"  ("used_at") ;
CREATE TABLE "build_logs" ("build_id" uuid NOT NULL, "position" BIGSERIAL NOT NULL, "content" text NOT NULL, CONSTRAINT "build_logs_pkey" PRIMARY KEY ("build_id", "position"));
CREATE TABLE "build_caches" ("id" uuid NOT NULL DEFAULT gen_random_uuid(), "tenant_id" uuid NOT NULL, "scope" text NOT NULL, "host_id" uuid NOT NULL, "build_id" uuid, "image_name" text NOT NULL, "used_at" TIMESTAMP WITH TIME ZONE, CONSTRAINT "build_caches_pkey" PRIMARY KEY ("id"));
CREATE INDEX "build_caches_tenant_id_idx" ON "build_caches"  ("tenant_id") ;
CREATE INDEX "build_caches_build_id_idx" ON "build_caches"  ("build_id") ;
ALTER TABLE "image_blob_uses" ADD CONSTRAINT "image_blob_uses_digest_fkey" FOREIGN KEY ("digest") REFERENCES "image_blobs"("digest") ON DELETE NO ACTION ON UPDATE NO ACTION;
ALTER TABLE "loaded_images" ADD CONSTRAINT "loaded_images_host_id_fkey" FOREIGN KEY ("host_id") REFERENCES "hosts"("id") ON DELETE CASCADE ON UPDATE NO ACTION;
ALTER TABLE "loaded_images" ADD CONSTRAINT "loaded_images_image_id_fkey" FOREIGN KEY ("image_id") REFERENCES "stored_images"("id") ON DELETE SET NULL ON UPDATE NO ACTION;
ALTER TABLE "build_logs" ADD CONSTRAINT "build_logs_build_id_fkey" FOREIGN KEY ("build_id") REFERENCES "builds"("id") ON DELETE CASCADE ON UPDATE NO ACTION;
CREATE TABLE "checkouts" ("id" uuid NOT NULL DEFAULT gen_random_uuid(), "position" BIGSERIAL NOT NULL, "created_at" TIMESTAMP WITH TIME ZONE NOT NULL DEFAULT now(), "updated_at" TIMESTAMP WITH TIME ZONE NOT NULL DEFAULT now(), "tenant_id" uuid NOT NULL, "user_id" uuid NOT NULL, "spec" jsonb NOT NULL, "vpc_id" uuid NOT NULL, "host_id" uuid, "address" inet, "end" jsonb, "finished_at" TIMESTAMP WITH TIME ZONE, CONSTRAINT "checkouts_pkey" PRIMARY KEY ("id"));
CREATE INDEX "checkouts_tenant_id_position_idx" ON "checkouts"  ("tenant_id", "position") ;
CREATE INDEX "checkouts_finished_at_idx" ON "checkouts"  ("finished_at") ;
ALTER TABLE "pipeline_steps" ADD "build" jsonb;
CREATE TRIGGER resource_entry AFTER INSERT OR DELETE ON checkouts
  FOR EACH ROW EXECUTE FUNCTION keep_resource_entry('checkout');
CREATE TRIGGER resource_entry AFTER INSERT OR DELETE OR UPDATE OF name ON builds
  FOR EACH ROW EXECUTE FUNCTION keep_resource_entry('build');
`;
}
