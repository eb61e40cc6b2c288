import { BootError, log, readConfiguration, readMigrationSettings } from '#platform';
import { openDatabase } from './database.js';
import { serve } from './serve.js';

async function main([mode, ...rest]: string[]): Promise<void> {
  if (mode === undefined) return serve(readConfiguration(process.env));
  if (mode !== 'migrate' || rest.length > 0) {
    throw new BootError('Give no argument to serve, or "migrate" to migrate and exit.');
  }
  const dataSource = await openDatabase(readMigrationSettings(process.env));
  await dataSource.destroy();
  log.info('the schema is up to date');
}

function die(err: unknown): never {
  if (err instanceof BootError) console.error(err.message);
  else log.fatal({ err }, 'crashed');
  process.exit(1);
}

process.setSourceMapsEnabled(true);
// Node's own report would print every property of an error, and drivers put secrets there.
process.on('uncaughtException', die);
main(process.argv.slice(2)).catch(die);
