// The SQL by which an admin keeps the tenants of a shared Postgres apart.
import { escapeIdentifier as quoted, escapeLiteral as literal } from 'pg';
import { scramVerifierOf } from '../engines/password-hashes.js';
import { agentOf, CONNECT_TIMEOUT_MS } from './server-admin.js';
import type { Access, SharedLogin, Tenancy } from './server-admin.js';

/** A snapshot takes two of these connections. */
const AGENT_CONNECTIONS = 10;
const TEMP_FILE_LIMIT = '1GB';

/**
 * By default every user may connect to these databases, and could store data there that counts
 * against no limit.
 */
const OPEN_TO_ALL = `SELECT datname FROM pg_database
  WHERE datname IN ('postgres', 'template1', current_database())
    AND has_database_privilege('public', oid, 'CONNECT')`;

export const IDENTITY = `
  SELECT (current_setting('server_version_num')::integer / 10000)::text AS version,
    substring(version() FROM '^\\S+ \\S+') AS product,
    pg_postmaster_start_time()::text AS incarnation,
    current_setting('is_superuser')::boolean AS "isSuperuser",
    current_setting('max_prepared_transactions') <> '0' AS "preparesTransactions",
    ARRAY(${OPEN_TO_ALL})::text[] AS open`;

/** The caller appends `AND` and a condition that picks the sessions. */
export const END_SESSIONS = `SELECT pg_terminate_backend(pid, ${CONNECT_TIMEOUT_MS}) FROM pg_stat_activity
  WHERE pid <> pg_backend_pid()`;

/**
 * This does not wait for the sessions to end, so the next statement is first in line for the locks
 * that they release.
 */
export const endSessionsOf = ({ name, standIn }: Tenancy): string =>
  `SELECT pg_terminate_backend(pid) FROM pg_stat_activity
   WHERE usename IN (${literal(name)}, ${literal(standIn)})`;

export const rolesOf = (tenancy: Tenancy): string[] => [
  tenancy.name,
  tenancy.standIn,
  agentOf(tenancy),
];

const alterTenantRoles = ({ name, standIn }: Tenancy, option: string) =>
  [name, standIn].map((role) => `ALTER ROLE ${quoted(role)} ${option};`).join('\n');

export const refuseLogins = (tenancy: Tenancy): string => alterTenantRoles(tenancy, 'NOLOGIN');

export const setConnectionLimit = (tenancy: Tenancy): string =>
  alterTenantRoles(tenancy, `CONNECTION LIMIT ${tenancy.connectionLimit}`);

/** The password is hashed, so that no statement in the server's log contains it. */
const loginWith = (password: string) => `LOGIN PASSWORD ${literal(scramVerifierOf(password))}`;

/** This takes a lock, or workers that start together would update the same catalog rows at once. */
export const closeToPublic = (databases: string[]): string =>
  `SELECT pg_advisory_xact_lock(hashtext('cloudyard'));
   REVOKE ALL ON DATABASE ${databases.map(quoted).join(', ')} FROM PUBLIC`;

/** Without BYPASSRLS, row security would keep a tenant's own rows out of its dump. */
export function createRoles(tenancy: Tenancy, agent: SharedLogin): string {
  const name = quoted(tenancy.name);
  const standIn = quoted(tenancy.standIn);
  const limit = tenancy.connectionLimit;
  return `CREATE ROLE ${name} CONNECTION LIMIT ${limit};
    CREATE ROLE ${standIn} CONNECTION LIMIT ${limit} IN ROLE ${name};
    ALTER ROLE ${standIn} SET role = ${name};
    CREATE ROLE ${quoted(agent.username)} BYPASSRLS CONNECTION LIMIT ${AGENT_CONNECTIONS}
      IN ROLE ${name} ${loginWith(agent.password)}`;
}

/** Only a superuser can connect until the limit is raised. By then PUBLIC has no rights. */
export const createClosedDatabase = ({ name }: Tenancy): string =>
  `CREATE DATABASE ${quoted(name)} TEMPLATE template0 CONNECTION LIMIT 0`;

const setDatabaseLimit = ({ name, connectionLimit }: Tenancy) =>
  `ALTER DATABASE ${quoted(name)} CONNECTION LIMIT ${connectionLimit + AGENT_CONNECTIONS}`;

/** These statements must run in a session inside the tenant's database. */
export function openDatabase(tenancy: Tenancy): string {
  const name = quoted(tenancy.name);
  return `ALTER SCHEMA public OWNER TO ${name};
    REVOKE ALL ON DATABASE ${name} FROM PUBLIC;
    GRANT ALL ON DATABASE ${name} TO ${name};
    ALTER DATABASE ${name} SET temp_file_limit = '${TEMP_FILE_LIMIT}';
    ${setDatabaseLimit(tenancy)}`;
}

/** A role that has none of the `accepted` logins is locked. */
export function setAccess(tenancy: Tenancy, accepted: SharedLogin[], access: Access): string {
  const roles = rolesOf(tenancy).map((role) => {
    const { password } = accepted.find(({ username }) => username === role) ?? {};
    return `ALTER ROLE ${quoted(role)} ${password ? loginWith(password) : 'NOLOGIN PASSWORD NULL'};`;
  });
  const readOnly = access === 'full' ? 'on' : 'off';
  return `${roles.join('\n')}
    ${setConnectionLimit(tenancy)}
    ALTER ROLE ${quoted(agentOf(tenancy))} CONNECTION LIMIT ${AGENT_CONNECTIONS};
    ${setDatabaseLimit(tenancy)};
    ALTER DATABASE ${quoted(tenancy.name)} SET default_transaction_read_only = ${readOnly}`;
}
