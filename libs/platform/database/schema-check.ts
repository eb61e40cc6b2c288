// Checks that the entities and the database agree: in full for `npm run schema`, and quickly at
// each boot.
import type { DataSource, EntityMetadata } from 'typeorm';
import { BootError } from '../config/settings.js';
import { firstFewOf } from '../errors/refusals.js';
import { uniquelyNamed } from './owned.entity.js';
import { resourceEntities } from './resource.entity.js';
import type { ResourceType } from './resource.entity.js';

const RESOURCE_TRIGGER = 'resource_entry';
const WRITE_MIGRATION = 'Run "npm run schema -- NAME", which writes the migration.';

/** The statements that would make the database match the entities. Empty when they agree. */
export async function schemaDrift(dataSource: DataSource): Promise<string[]> {
  assertEntitiesListed(dataSource);
  const { upQueries } = await dataSource.driver.createSchemaBuilder().log();
  const unindexed = await dataSource.query<{ name: string }[]>(
    `SELECT name FROM unnest($1::text[]) name WHERE to_regclass(name || '_name_key') IS NULL`,
    [uniquelyNamed],
  );
  const triggered = await tablesWithResourceTrigger(dataSource);
  return [
    ...upQueries.map(({ query }) => query),
    ...unindexed.map(
      ({ name }) => `CREATE UNIQUE INDEX ${name}_name_key ON ${name} (tenant_id, lower(name))`,
    ),
    ...[...resourceEntities]
      .map(([entity, types]) => ({ table: dataSource.getMetadata(entity), types }))
      .filter(({ table }) => !triggered.includes(table.tableName))
      .map(({ table, types }) => resourceTriggerOf(table, types)),
  ];
}

/** Refuses to boot with a resource that has been added only in part. */
export async function assertSchemaComplete(dataSource: DataSource): Promise<void> {
  assertEntitiesListed(dataSource);
  const faults = [...(await missingColumns(dataSource)), ...(await resourceFaults(dataSource))];
  if (faults.length > 0) throw new BootError(faults.join('\n'));
}

function assertEntitiesListed(dataSource: DataSource): void {
  const unlisted = [...resourceEntities.keys()].find((entity) => !dataSource.hasMetadata(entity));
  if (!unlisted) return;
  throw new BootError(
    `${unlisted.name} is a @Resource, and is not among the entities of any module. List it in its module's "entities".`,
  );
}

async function missingColumns(dataSource: DataSource): Promise<string[]> {
  const rows = await dataSource.query<{ name: string }[]>(
    `SELECT relname || '.' || attname AS name FROM pg_attribute JOIN pg_class ON oid = attrelid
     WHERE relkind = 'r' AND relnamespace = current_schema()::regnamespace AND attnum > 0`,
  );
  const present = new Set(rows.map(({ name }) => name));
  return dataSource.entityMetadatas.flatMap(({ tableName, columns }) => {
    const missing = columns
      .filter(({ isVirtualProperty }) => !isVirtualProperty)
      .map(({ databaseName }) => databaseName)
      .filter((column) => !present.has(`${tableName}.${column}`));
    if (missing.length === 0) return [];
    if (!rows.some(({ name }) => name.startsWith(`${tableName}.`))) {
      return `The table ${tableName} does not exist. ${WRITE_MIGRATION}`;
    }
    return `The table ${tableName} lacks ${firstFewOf(missing, 3)}. ${WRITE_MIGRATION}`;
  });
}

async function resourceFaults(dataSource: DataSource): Promise<string[]> {
  const undeclared = new Set(await tablesWithResourceTrigger(dataSource));
  const faults: string[] = [];
  for (const entity of resourceEntities.keys()) {
    if (!undeclared.delete(dataSource.getMetadata(entity).tableName)) {
      faults.push(
        `${entity.name} is a @Resource, and its table has no trigger. ${WRITE_MIGRATION}`,
      );
    }
  }
  for (const table of undeclared) {
    faults.push(
      `The table ${table} holds resources, and no module in features.ts declares it. Add its module to FEATURES.`,
    );
  }
  return faults;
}

async function tablesWithResourceTrigger(dataSource: DataSource): Promise<string[]> {
  const rows = await dataSource.query<{ name: string }[]>(
    'SELECT tgrelid::regclass::text AS name FROM pg_trigger WHERE tgname = $1',
    [RESOURCE_TRIGGER],
  );
  return rows.map(({ name }) => name);
}

function resourceTriggerOf(table: EntityMetadata, types: ResourceType[]): string {
  const copied = ['name', 'deleted_at'].filter((name) => table.findColumnWithDatabaseName(name));
  const updates = copied.length > 0 ? ` OR UPDATE OF ${copied.join(', ')}` : '';
  const names = types.map(({ type }) => `'${type}'`).join(', ');
  return (
    `CREATE TRIGGER ${RESOURCE_TRIGGER} AFTER INSERT OR DELETE${updates} ON ${table.tableName}\n` +
    `  FOR EACH ROW EXECUTE FUNCTION keep_resource_entry(${names})`
  );
}
