import { SqlMigration } from './sql-migration.js';

export class ControlBackups1797800000032 extends SqlMigration {
  readonly sql = `
CREATE TABLE control_backup_statuses (
  destination text PRIMARY KEY,
  configured_at timestamptz NOT NULL DEFAULT now(),
  last_taken_at timestamptz,
  last_size_bytes bigint,
  is_failing boolean NOT NULL DEFAULT false
);
`;
}
