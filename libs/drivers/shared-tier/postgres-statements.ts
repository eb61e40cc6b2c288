// The SQL by which an admin keeps the tenants of a shared Postgres apart.
import { escapeIdentifier as quoted, escapeLiteral as literal } from 'pg';
import { scramVerifierOf } from '../engines/password-hashes.js';
import { agentOf, CONNECT_TIMEOUT_MS } from './server-admin.js';
import type { Access, SharedLogin, TenantAccount } from './server-admin.js';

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
export const endSessionsOf = ({ name, alternateUser }: TenantAccount): string =>
  `SELECT pg_terminate_backend(pid) FROM pg_stat_activity
   WHERE usename IN (${literal(name)}, ${literal(alternateUser)})`;

export const rolesOf = (account: TenantAccount): string[] => [
  account.name,
  account.alternateUser,
  agentOf(account),
];

const alterTenantRoles = ({ name, alternateUser }: TenantAccount, option: string) =>
  [name, alternateUser].map((role) => `ALTER ROLE ${quoted(role)} ${option};`).join('\n');

export const refuseLogins = (account: TenantAccount): string =>
  alterTenantRoles(account, 'NOLOGIN');

export const setConnectionLimit = (account: TenantAccount): string =>
  alterTenantRoles(account, `CONNECTION LIMIT ${account.connectionLimit}`);

/** The password is hashed, so that no statement in the server's log contains it. */
const loginWith = (password: string) => `LOGIN PASSWORD ${literal(scramVerifierOf(password))}`;

/** This takes a lock, or workers that start together would update the same catalog rows at once. */
export const closeToPublic = (databases: string[]): string =>
  `SELECT pg_advisory_xact_lock(hashtext('cloudyard'));
   REVOKE ALL ON DATABASE ${databases.map(quoted).join(', ')} FROM PUBLIC`;

/** Without BYPASSRLS, row security would keep a tenant's own rows out of its dump. */
export function createRoles(account: TenantAccount, agent: SharedLogin): string {
  const name = quoted(account.name);
  const standIn = quoted(account.alternateUser);
  const limit = account.connectionLimit;
  return `CREATE ROLE ${name} CONNECTION LIMIT ${limit};
    CREATE ROLE ${standIn} CONNECTION LIMIT ${limit} IN ROLE ${name};
    ALTER ROLE ${standIn} SET role = ${name};
    CREATE ROLE ${quoted(agent.username)} BYPASSRLS CONNECTION LIMIT ${AGENT_CONNECTIONS}
      IN ROLE ${name} ${loginWith(agent.password)}`;
}

/** Only a superuser can connect until the limit is raised. By then PUBLIC has no rights. */
export const createClosedDatabase = ({ name }: TenantAccount): string =>
  `CREATE DATABASE ${quoted(name)} TEMPLATE template0 CONNECTION LIMIT 0`;

const setDatabaseLimit = ({ name, connectionLimit }: TenantAccount) =>
  `ALTER DATABASE ${quoted(name)} CONNECTION LIMIT ${connectionLimit + AGENT_CONNECTIONS}`;

/** These statements must run in a session inside the tenant's database. */
export function openDatabase(account: TenantAccount): string {
  const name = quoted(account.name);
  return `ALTER SCHEMA public OWNER TO ${name};
    REVOKE ALL ON DATABASE ${name} FROM PUBLIC;
    GRANT ALL ON DATABASE ${name} TO ${name};
    ALTER DATABASE ${name} SET temp_file_limit = '${TEMP_FILE_LIMIT}';
    ${setDatabaseLimit(account)}`;
}

/** A role that has none of the `accepted` logins is locked. */
export function setAccess(account: TenantAccount, accepted: SharedLogin[], access: Access): string {
  const roles = rolesOf(account).map((role) => {
    const { password } = accepted.find(({ username }) => username === role) ?? {};
    return `ALTER ROLE ${quoted(role)} ${password ? loginWith(password) : 'NOLOGIN PASSWORD NULL'};`;
  });
  const readOnly = access === 'full' ? 'on' : 'off';
  return `${roles.join('\n')}
    ${setConnectionLimit(account)}
    ALTER ROLE ${quoted(agentOf(account))} CONNECTION LIMIT ${AGENT_CONNECTIONS};
    ${setDatabaseLimit(account)};
    ALTER DATABASE ${quoted(account.name)} SET default_transaction_read_only = ${readOnly}`;
}
