// Fills a database with copies of one tenant that was made through the API. Hashing a thousand
// passwords and launching ten thousand instances would take longer than the benchmark.
export const INSTANCES_EACH = 10;
const HISTORY_ROWS_EACH = 1000;

/** Tenant `n`'s ids follow from its number, and have the version and variant of a random UUID. */
const idOf = (what, more = "''") =>
  `overlay(overlay(md5('${what}' || n || '/' || ${more}) PLACING '4' FROM 13) PLACING '8' FROM 17)::uuid`;
const OWNER = { tenant_id: idOf('tenant'), user_id: idOf('user') };
const NOTHING_DUE = { due_at: 'NULL', lease_owner: 'NULL', lease_expires_at: 'NULL' };
/** As the api hands them out: what the two models leave of 10.208.0.0/12, and then from 10.0.0.0. */
const BLOCK = `CASE WHEN n < 255 THEN '10.208.16.0'::inet + n * 4096 ELSE '10.0.0.0'::inet + (n - 255) * 4096 END`;
const ADDRESS = `${BLOCK} + 2 + i`;

export const keyOf = (n) => `benchmark-key-${n}`;

/** @param model an instance, whose tenant has nothing else but its VPC. */
export async function seed(cloud, model, tenants) {
  const copy = async (table, where, changes, each = 1) => {
    const fields = { position: `nextval('${table}_position_seq')`, ...changes };
    const pairs = Object.entries(fields).flatMap(([column, sql]) =>
      sql ? `'${column}', ${sql}` : [],
    );
    await cloud.sql(
      `INSERT INTO ${table} SELECT copy.*
       FROM generate_series(1, ${each}) i, generate_series(1, ${tenants}) n, ${table} model,
         jsonb_populate_record(model, jsonb_build_object(${pairs.join()})) copy
       WHERE model.${where} ORDER BY i, n`,
    );
  };
  await copyAccounts(copy, model);
  await copyVpcs(copy, model);
  await copyInstances(copy, model);
  await addHistory(cloud, tenants);
  await cloud.sql('VACUUM ANALYZE');
}

async function copyAccounts(copy, { tenant_id: tenantId, user_id: userId }) {
  const own = `tenant_id = '${tenantId}'`;
  await copy('users', `id = '${userId}'`, {
    id: OWNER.user_id,
    email: `n || '@example.com'`,
    home_tenant_id: OWNER.tenant_id,
    default_tenant_id: OWNER.tenant_id,
  });
  await copy('tenants', `id = '${tenantId}'`, {
    id: OWNER.tenant_id,
    slug: `'tenant-' || n`,
    owner_id: OWNER.user_id,
  });
  await copy('roles', own, { ...OWNER, id: idOf('role', 'model.name') });
  await copy('memberships', own, {
    ...OWNER,
    id: idOf('member'),
    role_id: idOf('role', "'owner'"),
  });
  await copy('api_keys', own, {
    ...OWNER,
    id: idOf('key'),
    hash: `encode(sha256(('${keyOf('')}' || n)::bytea), 'hex')`,
  });
}

/** What a resource has beside its own row. */
async function copyEntries(copy, modelId, id, each) {
  const { tenant_id } = OWNER;
  await copy('placements', `id = '${modelId}'`, { id, tenant_id }, each);
  const entry = { ...NOTHING_DUE, id: `md5(${id}::text)::uuid`, resource_id: id, tenant_id };
  await copy('job_executions', `resource_id = '${modelId}'`, entry, each);
}

async function copyVpcs(copy, { vpc_id: vpcId }) {
  await copy('vpcs', `id = '${vpcId}'`, {
    ...OWNER,
    id: idOf('vpc'),
    cidr_block: `set_masklen(${BLOCK}, 20)`,
    network_id: `md5('network' || n) || md5(n::text)`,
  });
  await copyEntries(copy, vpcId, idOf('vpc'));
}

async function copyInstances(copy, model) {
  const id = idOf('instance', 'i');
  const vpc_id = idOf('vpc');
  const instance = {
    ...OWNER,
    id,
    vpc_id,
    name: `'web-' || i`,
    private_ip: ADDRESS,
    container_id: `md5('container' || n) || md5(i::text)`,
  };
  await copy('instances', `id = '${model.id}'`, instance, INSTANCES_EACH);
  const address = { position: undefined, vpc_id, address: ADDRESS, holder_id: id };
  await copy('vpc_addresses', `holder_id = '${model.id}'`, address, INSTANCES_EACH);
  await copyEntries(copy, model.id, id, INSTANCES_EACH);
}

/** Half are events and half audit entries. Tenants take turns, so that each one's rows lie far apart. */
async function addHistory(cloud, tenants) {
  const rows = (tenants * HISTORY_ROWS_EACH) / 2;
  const common = 'tenant_id, user_id, resource_id, created_at, action, resource_type';
  const values = `${OWNER.tenant_id}, ${OWNER.user_id}, ${idOf('instance', 'i')},
    now() - (1 - k::float8 / ${rows}) * interval '20 days'`;
  const turns = `FROM generate_series(1, ${rows}) k,
    LATERAL (SELECT k % ${tenants} + 1 AS n, k / ${tenants} % ${INSTANCES_EACH} + 1 AS i) turn`;
  const name = `jsonb_build_object('name', 'web-' || i)`;
  await Promise.all([
    cloud.sql(`INSERT INTO events (${common}, metadata, transaction_id)
      SELECT ${values}, 'INSTANCE_START', 'INSTANCE', ${name}, 1 ${turns}`),
    cloud.sql(`INSERT INTO audit_entries (${common}, details, ip_address, user_agent)
      SELECT ${values}, 'instance.start', 'instance', ${name}, '192.0.2.7', 'curl/8.5.0' ${turns}`),
  ]);
}
