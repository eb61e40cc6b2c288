import { setFlagsFromString } from 'node:v8';
import {
  BootError,
  Database,
  log,
  readConfiguration,
  readMigrationSettings,
  readRotationSettings,
  rotateMasterKey,
} from '#platform';
import { openDatabase } from './database.js';
import { serve } from './serve.js';

async function main([mode, ...rest]: string[]): Promise<void> {
  if (mode === undefined) return serve(readConfiguration(process.env));
  if (mode === 'migrate' && rest.length === 0) return migrateOnly();
  if (mode === 'rotate-master-key' && rest.length === 0) return rotate();
  throw new BootError(
    'Give no argument to serve, "migrate" to migrate and exit, or "rotate-master-key".',
  );
}

async function migrateOnly(): Promise<void> {
  const dataSource = await openDatabase(readMigrationSettings(process.env));
  await dataSource.destroy();
  log.info('the schema is up to date');
}

async function rotate(): Promise<void> {
  const settings = readRotationSettings(process.env);
  const dataSource = await openDatabase(settings);
  const counts = await rotateMasterKey(new Database(dataSource), settings);
  await dataSource.destroy();
  log.info(counts, 'the master key is rotated');
}

function die(err: unknown): never {
  if (err instanceof BootError) console.error(err.message);
  else log.fatal({ err }, 'crashed');
  process.exit(1);
}

// Where memory is plenty, V8 lets the heap grow to four times what is in use before it collects.
setFlagsFromString('--heap-growing-percent=40');
process.setSourceMapsEnabled(true);
// Node's own report would print every property of an error, and drivers put secrets there.
process.on('uncaughtException', die);
main(process.argv.slice(2)).catch(die);
