import { SqlMigration } from './sql-migration.js';

export class PulledImages1797800000033 extends SqlMigration {
  readonly sql = `
CREATE TABLE "pulled_images" ("host_id" uuid NOT NULL, "name" text NOT NULL, "image_id" text NOT NULL, "used_at" TIMESTAMP WITH TIME ZONE NOT NULL, "unserved_at" TIMESTAMP WITH TIME ZONE, CONSTRAINT "pulled_images_pkey" PRIMARY KEY ("host_id", "name"));
ALTER TABLE "pulled_images" ADD CONSTRAINT "pulled_images_host_id_fkey" FOREIGN KEY ("host_id") REFERENCES "hosts"("id") ON DELETE CASCADE ON UPDATE NO ACTION;
`;
}
