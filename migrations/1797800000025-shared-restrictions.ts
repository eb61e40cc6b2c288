import { SqlMigration } from './sql-migration.js';

export class SharedRestrictions1797800000025 extends SqlMigration {
  readonly sql = `
ALTER TABLE shared_servers ADD memory_bytes bigint, ADD refuses_writes boolean NOT NULL DEFAULT false;
ALTER TABLE shares ADD restrictions jsonb NOT NULL DEFAULT '[]', ADD last_suspension jsonb;
`;
}
