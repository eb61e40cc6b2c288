import { SqlMigration } from './sql-migration.js';

export class HostTunnels1797800000036 extends SqlMigration {
  readonly sql = `
ALTER TABLE "hosts" ADD "wants_encryption" boolean NOT NULL DEFAULT false;
ALTER TABLE "hosts" ADD "is_encrypting" boolean NOT NULL DEFAULT false;
ALTER TABLE "hosts" ADD "tunnel_policy" jsonb;
ALTER TABLE "hosts" ADD "tunnel" jsonb;
ALTER TABLE "hosts" ADD "tunnel_reason" text;

-- Only a new installation, in which no worker has reached an engine yet, has encryption by default.
UPDATE hosts SET wants_encryption = true WHERE NOT EXISTS (SELECT FROM hosts WHERE seen_at IS NOT NULL);
`;
}
