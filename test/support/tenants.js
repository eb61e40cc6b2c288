/** The tables that still have a row of a tenant. */
export async function tablesWithRowsOf(cloud, tenantId) {
  const tables = await cloud.sql(
    `SELECT table_name AS name FROM information_schema.columns
     WHERE column_name = 'tenant_id' AND table_schema = current_schema()`,
  );
  const checks = tables.map(
    ({ name }) =>
      `SELECT '${name}' AS name WHERE EXISTS (SELECT FROM ${name} WHERE tenant_id = $1)`,
  );
  return (await cloud.sql(checks.join(' UNION ALL '), [tenantId])).map(({ name }) => name);
}
