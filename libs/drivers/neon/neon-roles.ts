// A tenant's roles in a project. They are made with SQL, since Neon's API chooses each password
// itself, and a reset that was repeated or came late would replace one that clients already have.
import { randomBytes } from 'node:crypto';
import { escapeIdentifier as quoted, escapeLiteral as literal } from 'pg';
import { isDatabaseOutage, messageOf, Outage, SECOND_MS } from '#platform';
import { inSession } from '../shared-tier/postgres-session.js';
import type { Session } from '../shared-tier/postgres-session.js';
import type { SharedLogin } from '../shared-tier/server-admin.js';

/** A suspended compute starts when it is connected to. */
const TIMEOUTS = { connectTimeoutMs: 20 * SECOND_MS, timeoutMs: 20 * SECOND_MS };
const LOCK_TIMEOUT_MS = 2 * SECOND_MS;
const SESSION_NAME = 'cloudyard roles';
const END_SESSIONS = `SELECT pg_terminate_backend(pid, ${LOCK_TIMEOUT_MS}) FROM pg_stat_activity
                      WHERE pid <> pg_backend_pid()`;

export interface NeonAccess {
  host: string;
  port: number;
  database: string;
  login: SharedLogin;
}

export interface TenantRoles {
  owner: string;
  /** It acts as the owner, and has the other password during a rotation. */
  alternate: string;
}

/** Makes the roles accept these logins and no others. With none, their sessions are ended too. */
export function applyNeonLogins(admin: NeonAccess, roles: TenantRoles, logins: SharedLogin[]) {
  const names = [roles.owner, roles.alternate];
  return connected(admin, async (session) => {
    await session.query('SET search_path = pg_catalog');
    // A frozen worker may have a session, in which it would later set older passwords.
    await session.query(`${END_SESSIONS} AND usename = current_user AND application_name = $1`, [
      SESSION_NAME,
    ]);
    const found = await session.query('SELECT FROM pg_roles WHERE rolname = $1', [roles.owner]);
    const creation = found.rowCount ? [] : createRoles(roles, admin.database);
    await session.query([...creation, ...names.map((name) => setLogin(name, logins))].join(';'));
    if (logins.length === 0) await session.query(`${END_SESSIONS} AND usename = ANY($1)`, [names]);
  });
}

/** Logs in and runs a query. Resolves to the server's product and version. */
export function tryNeonLogin(access: NeonAccess): Promise<string> {
  return connected(access, async (session) => {
    const { rows } = await session.query<{ server_version: string }>('SHOW server_version');
    return `PostgreSQL ${rows[0]?.server_version.split(' ')[0]}`;
  });
}

function createRoles(roles: TenantRoles, database: string): string[] {
  const [owner, alternate] = [quoted(roles.owner), quoted(roles.alternate)];
  return [
    `CREATE ROLE ${owner}`,
    `CREATE ROLE ${alternate}`,
    `GRANT ${owner} TO ${alternate}`,
    `GRANT ${owner}, ${alternate} TO CURRENT_USER`,
    `ALTER ROLE ${alternate} SET role = ${owner}`,
    `GRANT ALL ON DATABASE ${quoted(database)} TO ${owner}`,
    `GRANT ALL ON SCHEMA public TO ${owner}`,
  ];
}

/** Neon takes a password only as plain text, and its proxy checks that before Postgres sees the role. */
function setLogin(role: string, logins: SharedLogin[]): string {
  const login = logins.find(({ username }) => username === role);
  const password = login?.password ?? randomBytes(24).toString('hex');
  return `ALTER ROLE ${quoted(role)} ${login ? 'LOGIN' : 'NOLOGIN'} PASSWORD ${literal(password)}`;
}

async function connected<T>(access: NeonAccess, work: (session: Session) => Promise<T>) {
  const { host, port, database, login } = access;
  const user = [login.username, login.password].map(encodeURIComponent).join(':');
  const url = `postgres://${user}@${host}:${port}/${database}?sslmode=verify-full`;
  const options = { ...TIMEOUTS, name: SESSION_NAME, lockTimeoutMs: LOCK_TIMEOUT_MS };
  try {
    return await inSession(url, options, work);
  } catch (error) {
    if (!isDatabaseOutage(error)) throw error;
    throw new Outage(`Its server at Neon is not answering: ${messageOf(error)}`, { cause: error });
  }
}
