import { DatabaseError, escapeIdentifier as quoted } from 'pg';
import { codeOf, DAY_MS, hasCode, isDatabaseOutage, log, messageOf, Outage } from '#platform';
import type { Digests } from './digests.js';
import { describeDatabase, digestsIn, EXACT_TEXT } from './postgres-contents.js';
import { dumpDatabase } from './postgres-dump.js';
import { PostgresMonitor } from './postgres-monitor.js';
import { restoreDatabase } from './postgres-restore.js';
import { inSession, databaseUrl } from './postgres-session.js';
import type { Session, SessionOptions } from './postgres-session.js';
import {
  closeToPublic,
  createClosedDatabase,
  createRoles,
  END_SESSIONS,
  endSessionsOf,
  IDENTITY,
  openDatabase,
  refuseLogins,
  rolesOf,
  setAccess,
  setConnectionLimit,
} from './postgres-statements.js';
import { agentOf, CONNECT_TIMEOUT_MS, ServerAdmin, sessionNameOf } from './server-admin.js';
import type { Access, AccountUsage, ServerIdentity, SharedLogin, Tenancy } from './server-admin.js';

const OLDEST_VERSION = 14;
const DEPENDENT_OBJECTS_STILL_EXIST = '2BP01';

/**
 * Enforcing limits waits only briefly for a tenant's transaction, because the other tenants wait
 * meanwhile.
 */
const ENFORCEMENT_TIMEOUTS = { timeoutMs: CONNECT_TIMEOUT_MS, lockTimeoutMs: 100 };
/**
 * The first attempts may only have collided with another worker. Later attempts end the tenant's
 * sessions first.
 */
const ATTEMPTS_BEFORE_ENDING_SESSIONS = 2;
const MAX_ATTEMPTS = 10;

/** A lock timeout, a deadlock, or a change to the same catalog row that committed first. */
const isConflict = (error: unknown) =>
  hasCode(error, '55P03', '40P01') || /^tuple concurrently /.test(messageOf(error));

/** Runs statements on a tenant's roles or database, whose catalog rows the tenant can lock too. */
async function alter(session: Session, tenancy: Tenancy, statements: string): Promise<void> {
  for (let attempt = 1; ; attempt++) {
    try {
      const first = attempt > ATTEMPTS_BEFORE_ENDING_SESSIONS ? `${endSessionsOf(tenancy)};` : '';
      await session.query(first + statements);
      return;
    } catch (error) {
      if (!isConflict(error) || attempt === MAX_ATTEMPTS) throw error;
    }
  }
}

/** The server checks a role's or a database's limit only once it has accepted the password. */
const isAtConnectionLimit = (error: unknown) =>
  error instanceof DatabaseError &&
  error.code === '53300' &&
  (error.routine === 'InitializeSessionUserId' || error.routine === 'CheckMyDatabase');

/**
 * The admin owns each database, so a tenant cannot raise its limits or open it to others. The
 * tenant owns everything inside the database, so the admin never reads or writes a tenant's table.
 */
export class PostgresAdmin extends ServerAdmin {
  private warnedIncarnation?: string;
  readonly engine = 'postgres';
  readonly describe = describeDatabase;
  readonly monitor = new PostgresMonitor(this.setting.url);

  identify(): Promise<ServerIdentity> {
    return this.asAdmin({ timeoutMs: CONNECT_TIMEOUT_MS }, async (session) => {
      const { rows } = await session.query<
        ServerIdentity & { isSuperuser: boolean; preparesTransactions: boolean; open: string[] }
      >(IDENTITY);
      if (!rows[0]?.isSuperuser) throw this.outage('its URL must name a superuser');
      const { version, product, incarnation, open } = rows[0];
      if (Number(version) < OLDEST_VERSION) {
        throw this.outage(`it must be PostgreSQL ${OLDEST_VERSION} or later`);
      }
      if (rows[0].preparesTransactions && incarnation !== this.warnedIncarnation) {
        this.warnedIncarnation = incarnation;
        log.warn(
          { server: this.setting.name },
          "set max_prepared_transactions to 0: a tenant's prepared transaction holds locks that cannot be taken from it",
        );
      }
      if (open.length > 0) await session.query(closeToPublic(open));
      return { version, product, incarnation };
    });
  }

  roster(): Promise<Map<string, boolean>> {
    return this.asAdmin({}, async (session) => {
      const { rows } = await session.query<[string, boolean]>({
        text: `SELECT rolname, rolcanlogin AND datname IS NOT NULL
               FROM pg_roles LEFT JOIN pg_database ON datname = rolname`,
        rowMode: 'array',
      });
      return new Map(rows);
    });
  }

  measure(tenancies: Tenancy[]): Promise<Map<string, AccountUsage>> {
    return this.asAdmin({}, async (session) => {
      const { rows } = await session.query<AccountUsage & { name: string }>(
        `SELECT datname AS name, coalesce(pg_database_size(datid), 0)::float8 AS bytes,
           numbackends AS connections
         FROM pg_stat_database WHERE datname = ANY($1)`,
        [tenancies.map(({ name }) => name)],
      );
      return new Map(rows.map(({ name, ...usage }) => [name, usage]));
    });
  }

  renew(tenancy: Tenancy): Promise<void> {
    return this.inExclusiveSession(tenancy, async (session) => {
      await this.drop(session, tenancy);
      await session.query(createRoles(tenancy, this.agentLoginOf(tenancy)));
      await session.query(createClosedDatabase(tenancy));
      await inSession(databaseUrl(this.setting.url, tenancy.name), {}, (inside) =>
        inside.query(openDatabase(tenancy)),
      );
    });
  }

  admit(tenancy: Tenancy, logins: SharedLogin[], access: Access): Promise<boolean> {
    const accepted = [...(access === 'closed' ? [] : logins), this.agentLoginOf(tenancy)];
    const statements = setAccess(tenancy, accepted, access);
    return this.inExclusiveSession(tenancy, async (session) => {
      const found = await session.query('SELECT 1 FROM pg_database WHERE datname = $1', [
        tenancy.name,
      ]);
      if (!found.rowCount) return false;
      await alter(session, tenancy, statements);
      return true;
    });
  }

  async hangUp(tenancy: Tenancy): Promise<void> {
    const roles = [tenancy.name, tenancy.standIn];
    await this.inExclusiveSession(tenancy, (session) =>
      session.query(`${END_SESSIONS} AND usename = ANY($1)`, [roles]),
    );
  }

  /**
   * The tenant's sessions are ended before each attempt, because nobody can log in while they fill
   * the lock table.
   */
  async suspend(tenancy: Tenancy): Promise<void> {
    for (let attempt = 1; ; attempt++) {
      await this.monitor.endSessionsIn(tenancy.name);
      try {
        await this.asAdmin(ENFORCEMENT_TIMEOUTS, (session) =>
          alter(session, tenancy, refuseLogins(tenancy)),
        );
        return await this.monitor.endSessionsIn(tenancy.name);
      } catch (error) {
        if (!(error instanceof Outage) || attempt === MAX_ATTEMPTS) throw error;
      }
    }
  }

  limitConnections(tenancies: Tenancy[]): Promise<void> {
    return this.asAdmin(ENFORCEMENT_TIMEOUTS, async (session) => {
      for (const tenancy of tenancies) await alter(session, tenancy, setConnectionLimit(tenancy));
    });
  }

  async tryLogin({ name }: Tenancy, login: SharedLogin): Promise<void> {
    const url = databaseUrl(this.setting.url, name, login);
    try {
      await inSession(url, { timeoutMs: CONNECT_TIMEOUT_MS }, (it) => it.query('SELECT 1'));
    } catch (error) {
      if (!isAtConnectionLimit(error)) throw isDatabaseOutage(error) ? this.outage(error) : error;
    }
  }

  remove(tenancy: Tenancy): Promise<void> {
    return this.inExclusiveSession(tenancy, (session) =>
      this.drop(session, tenancy).catch((err: unknown) => {
        if (codeOf(err) !== DEPENDENT_OBJECTS_STILL_EXIST) throw err;
        log.warn({ err }, 'a role stays, without a login, while another database refers to it');
      }),
    );
  }

  async dump(tenancy: Tenancy, consume: (chunks: AsyncIterable<Buffer>) => Promise<void>) {
    return dumpDatabase(await this.toolTargetOf(tenancy), tenancy.name, consume);
  }

  async restore(tenancy: Tenancy, chunks: AsyncIterable<Buffer>): Promise<void> {
    const adminUrl = databaseUrl(this.setting.url, tenancy.name);
    await restoreDatabase({ ...(await this.toolTargetOf(tenancy)), adminUrl }, tenancy, chunks);
  }

  async tryRestore(tenancy: Tenancy, chunks: AsyncIterable<Buffer>): Promise<Digests> {
    await this.restore(tenancy, chunks);
    return inSession(this.agentUrlOf(tenancy), { timeoutMs: DAY_MS }, async (session) => {
      await session.query(EXACT_TEXT);
      return digestsIn(session);
    });
  }

  private async drop(session: Session, tenancy: Tenancy): Promise<void> {
    const { rows } = await session.query<{ rolname: string }>(
      'SELECT rolname FROM pg_roles WHERE rolname = ANY($1)',
      [rolesOf(tenancy)],
    );
    const roles = rows.map(({ rolname }) => quoted(rolname));
    for (const role of roles) await alter(session, tenancy, `ALTER ROLE ${role} NOLOGIN`);
    await session.query(`DROP DATABASE IF EXISTS ${quoted(tenancy.name)} WITH (FORCE)`);
    if (roles.length > 0) await session.query(`DROP ROLE ${roles.join(', ')}`);
  }

  private agentLoginOf(tenancy: Tenancy): SharedLogin {
    return { username: agentOf(tenancy), password: this.agentPasswordOf(tenancy) };
  }

  private agentUrlOf(tenancy: Tenancy): string {
    return databaseUrl(this.setting.url, tenancy.name, this.agentLoginOf(tenancy));
  }

  private async toolTargetOf(tenancy: Tenancy) {
    return { url: this.agentUrlOf(tenancy), version: (await this.identify()).version };
  }

  /**
   * Runs a change to an account, after ending any other session that is changing it. A tenant's
   * lock delays the change only until the leader notices, and ends the tenant's session.
   */
  private inExclusiveSession<T>(
    tenancy: Tenancy,
    work: (session: Session) => Promise<T>,
  ): Promise<T> {
    const name = sessionNameOf(tenancy);
    return this.asAdmin({ name }, async (session) => {
      await session.query(`${END_SESSIONS} AND application_name = $1`, [name]);
      return work(session);
    });
  }

  /**
   * Any failure of the admin to connect becomes an `Outage`, because only an operator can fix it.
   */
  private async asAdmin<T>(options: SessionOptions, work: (session: Session) => Promise<T>) {
    const progress = { isConnected: false };
    try {
      return await inSession(this.setting.url, options, (session) => {
        progress.isConnected = true;
        return work(session);
      });
    } catch (error) {
      const isOutage = !progress.isConnected || isDatabaseOutage(error);
      throw isOutage && !(error instanceof Outage) ? this.outage(error) : error;
    }
  }
}
