// Fails when the entities and the migrations disagree, and prints the SQL that would mend that.
// Given a name, it writes that SQL as the next migration.
import { mkdtempSync, rmSync, chmodSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { DataFolder, Postgres } from '#dist/apps/cli/src/local/index.js';
import { openDatabase } from '#dist/apps/server/src/database.js';
import { log, schemaDrift } from '#platform';
import { isMigrationName, writeMigration } from './write-migration.js';

const [name] = process.argv.slice(2);
if (name !== undefined && !isMigrationName(name)) {
  console.error(
    `A migration's name is lower-case words with hyphens, such as dns-zones, not "${name}".`,
  );
  process.exit(2);
}

log.level = 'warn';
const folder = mkdtempSync(join(tmpdir(), 'cloudyard-'));
chmodSync(folder, 0o711);
const postgres = await Postgres.start(DataFolder.open(folder));
try {
  const database = await openDatabase({ DATABASE_URL: postgres.url, CLOUDYARD_DATABASE_POOL: 2 });
  const statements = await schemaDrift(database);
  await database.destroy();
  if (statements.length === 0) console.error('The entities and the migrations agree.');
  else if (name)
    console.error(`Wrote ${writeMigration(name, statements)}. Read it before you commit.`);
  else {
    console.error('The entities need this migration, which "npm run schema -- NAME" writes:');
    for (const statement of statements) console.log(`${statement};`);
    process.exitCode = 1;
  }
} finally {
  await postgres.stop();
  rmSync(folder, { recursive: true });
}
