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
import type {
  Access,
  AccountUsage,
  ServerIdentity,
  SharedLogin,
  TenantAccount,
} from './server-admin.js';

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
async function alter(session: Session, account: TenantAccount, statements: string): Promise<void> {
  for (let attempt = 1; ; attempt++) {
    try {
      const first = attempt > ATTEMPTS_BEFORE_ENDING_SESSIONS ? `${endSessionsOf(account)};` : '';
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

  listUsers(): Promise<Map<string, boolean>> {
    return this.asAdmin({}, async (session) => {
      const { rows } = await session.query<[string, boolean]>({
        text: `SELECT rolname, rolcanlogin AND datname IS NOT NULL
               FROM pg_roles LEFT JOIN pg_database ON datname = rolname`,
        rowMode: 'array',
      });
      return new Map(rows);
    });
  }

  measure(accounts: TenantAccount[]): Promise<Map<string, AccountUsage>> {
    return this.asAdmin({}, async (session) => {
      const { rows } = await session.query<AccountUsage & { name: string }>(
        `SELECT datname AS name, coalesce(pg_database_size(datid), 0)::float8 AS bytes,
           numbackends AS connections
         FROM pg_stat_database WHERE datname = ANY($1)`,
        [accounts.map(({ name }) => name)],
      );
      return new Map(rows.map(({ name, ...usage }) => [name, usage]));
    });
  }

  recreate(account: TenantAccount): Promise<void> {
    return this.inExclusiveSession(account, async (session) => {
      await this.drop(session, account);
      await session.query(createRoles(account, this.agentLoginOf(account)));
      await session.query(createClosedDatabase(account));
      await inSession(databaseUrl(this.setting.url, account.name), {}, (inside) =>
        inside.query(openDatabase(account)),
      );
    });
  }

  applyAccess(account: TenantAccount, logins: SharedLogin[], access: Access): Promise<boolean> {
    const accepted = [...(access === 'closed' ? [] : logins), this.agentLoginOf(account)];
    const statements = setAccess(account, accepted, access);
    return this.inExclusiveSession(account, async (session) => {
      const found = await session.query('SELECT 1 FROM pg_database WHERE datname = $1', [
        account.name,
      ]);
      if (!found.rowCount) return false;
      await alter(session, account, statements);
      return true;
    });
  }

  async disconnect(account: TenantAccount): Promise<void> {
    const roles = [account.name, account.alternateUser];
    await this.inExclusiveSession(account, (session) =>
      session.query(`${END_SESSIONS} AND usename = ANY($1)`, [roles]),
    );
  }

  /**
   * The tenant's sessions are ended before each attempt, because nobody can log in while they fill
   * the lock table.
   */
  async suspend(account: TenantAccount): Promise<void> {
    for (let attempt = 1; ; attempt++) {
      await this.monitor.endSessionsIn(account.name);
      try {
        await this.asAdmin(ENFORCEMENT_TIMEOUTS, (session) =>
          alter(session, account, refuseLogins(account)),
        );
        return await this.monitor.endSessionsIn(account.name);
      } catch (error) {
        if (!(error instanceof Outage) || attempt === MAX_ATTEMPTS) throw error;
      }
    }
  }

  limitConnections(accounts: TenantAccount[]): Promise<void> {
    return this.asAdmin(ENFORCEMENT_TIMEOUTS, async (session) => {
      for (const account of accounts) await alter(session, account, setConnectionLimit(account));
    });
  }

  async tryLogin({ name }: TenantAccount, login: SharedLogin): Promise<void> {
    const url = databaseUrl(this.setting.url, name, login);
    try {
      await inSession(url, { timeoutMs: CONNECT_TIMEOUT_MS }, (it) => it.query('SELECT 1'));
    } catch (error) {
      if (!isAtConnectionLimit(error)) throw isDatabaseOutage(error) ? this.outage(error) : error;
    }
  }

  remove(account: TenantAccount): Promise<void> {
    return this.inExclusiveSession(account, (session) =>
      this.drop(session, account).catch((err: unknown) => {
        if (codeOf(err) !== DEPENDENT_OBJECTS_STILL_EXIST) throw err;
        log.warn({ err }, 'a role stays, without a login, while another database refers to it');
      }),
    );
  }

  async dump(account: TenantAccount, consume: (chunks: AsyncIterable<Buffer>) => Promise<void>) {
    return dumpDatabase(await this.toolTargetOf(account), account.name, consume);
  }

  async restore(account: TenantAccount, chunks: AsyncIterable<Buffer>): Promise<void> {
    const adminUrl = databaseUrl(this.setting.url, account.name);
    await restoreDatabase({ ...(await this.toolTargetOf(account)), adminUrl }, account, chunks);
  }

  async verifyRestore(account: TenantAccount, chunks: AsyncIterable<Buffer>): Promise<Digests> {
    await this.restore(account, chunks);
    return inSession(this.agentUrlOf(account), { timeoutMs: DAY_MS }, async (session) => {
      await session.query(EXACT_TEXT);
      return digestsIn(session);
    });
  }

  private async drop(session: Session, account: TenantAccount): Promise<void> {
    const { rows } = await session.query<{ rolname: string }>(
      'SELECT rolname FROM pg_roles WHERE rolname = ANY($1)',
      [rolesOf(account)],
    );
    const roles = rows.map(({ rolname }) => quoted(rolname));
    for (const role of roles) await alter(session, account, `ALTER ROLE ${role} NOLOGIN`);
    await session.query(`DROP DATABASE IF EXISTS ${quoted(account.name)} WITH (FORCE)`);
    if (roles.length > 0) await session.query(`DROP ROLE ${roles.join(', ')}`);
  }

  private agentLoginOf(account: TenantAccount): SharedLogin {
    return { username: agentOf(account), password: this.agentPasswordOf(account) };
  }

  private agentUrlOf(account: TenantAccount): string {
    return databaseUrl(this.setting.url, account.name, this.agentLoginOf(account));
  }

  private async toolTargetOf(account: TenantAccount) {
    return { url: this.agentUrlOf(account), version: (await this.identify()).version };
  }

  /**
   * Runs a change to an account, after ending any other session that is changing it. A tenant's
   * lock delays the change only until the leader notices, and ends the tenant's session.
   */
  private inExclusiveSession<T>(
    account: TenantAccount,
    work: (session: Session) => Promise<T>,
  ): Promise<T> {
    const name = sessionNameOf(account);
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
