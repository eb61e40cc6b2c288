// Fails when the entities and the migrations disagree, and prints the SQL that would mend that.
import { mkdtempSync, rmSync, chmodSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { DataFolder, Postgres } from '#dist/apps/cli/src/local/index.js';
import { openDatabase } from '#dist/apps/server/src/database.js';
import { log, schemaDrift } from '#platform';

log.level = 'warn';
const folder = mkdtempSync(join(tmpdir(), 'cloudyard-'));
chmodSync(folder, 0o711);
const postgres = await Postgres.start(DataFolder.open(folder));
try {
  const database = await openDatabase({ DATABASE_URL: postgres.url, CLOUDYARD_DATABASE_POOL: 2 });
  const statements = await schemaDrift(database);
  await database.destroy();
  if (statements.length === 0) console.error('The entities and the migrations agree.');
  else console.error('The entities need a migration that does this:');
  for (const statement of statements) console.log(`${statement};`);
  process.exitCode = statements.length > 0 ? 1 : 0;
} finally {
  await postgres.stop();
  rmSync(folder, { recursive: true });
}
