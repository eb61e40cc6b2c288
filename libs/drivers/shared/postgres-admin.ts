import { DatabaseError, escapeIdentifier as quoted } from 'pg';
import { codeOf, DAY_MS, isDatabaseOutage, log, messageOf, Outage } from '#platform';
import type { Digests } from './digests.js';
import { describeDatabase, digestsIn, EXACT_TEXT } from './postgres-contents.js';
import { dumpDatabase } from './postgres-dump.js';
import { PostgresMonitor } from './postgres-monitor.js';
import { restoreDatabase } from './postgres-restore.js';
import { inSession, urlInto } from './postgres-session.js';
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
import type { Access, Identity, SharedLogin, Tenancy, Footprint } from './server-admin.js';

const OLDEST_VERSION = 14;
const STILL_REFERRED_TO = '2BP01';

/** It waits little for a tenant's transaction, since the other tenants wait meanwhile. */
const POLICING = { timeoutMs: CONNECT_TIMEOUT_MS, lockTimeoutMs: 100 };
/** The first may only have met another worker. Those after them end the tenant's sessions. */
const POLITE_ATTEMPTS = 2;
const MAX_ATTEMPTS = 10;

/** A lock timeout, a deadlock, or a change to the same catalog row that committed first. */
const isConflict = (error: unknown) =>
  /^(55P03|40P01)$/.test(codeOf(error) ?? '') || /^tuple concurrently /.test(messageOf(error));

/** Runs statements on a tenant's roles or database, whose catalog rows the tenant can lock too. */
async function alter(session: Session, tenancy: Tenancy, statements: string): Promise<void> {
  for (let attempt = 1; ; attempt++) {
    try {
      const first = attempt > POLITE_ATTEMPTS ? `${endSessionsOf(tenancy)};` : '';
      await session.query(first + statements);
      return;
    } catch (error) {
      if (!isConflict(error) || attempt === MAX_ATTEMPTS) throw error;
    }
  }
}

/** The server checks a role's or a database's limit only once it has accepted the password. */
const isAtItsLimit = (error: unknown) =>
  error instanceof DatabaseError &&
  error.code === '53300' &&
  (error.routine === 'InitializeSessionUserId' || error.routine === 'CheckMyDatabase');

/**
 * The admin owns each database, so a tenant cannot lift its limits or open it to others. The tenant
 * owns all that is in it, and so the admin never reads or writes a table of the tenant's.
 */
export class PostgresAdmin extends ServerAdmin {
  private warnedIncarnation?: string;
  readonly engine = 'postgres';
  readonly describe = describeDatabase;
  readonly monitor = new PostgresMonitor(this.setting.url);

  identify(): Promise<Identity> {
    return this.asAdmin({ timeoutMs: CONNECT_TIMEOUT_MS }, async (session) => {
      const { rows } = await session.query<
        Identity & { isSuperuser: boolean; preparesTransactions: boolean; open: string[] }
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

  measure(tenancies: Tenancy[]): Promise<Map<string, Footprint>> {
    return this.asAdmin({}, async (session) => {
      const { rows } = await session.query<Footprint & { name: string }>(
        `SELECT datname AS name, coalesce(pg_database_size(datid), 0)::float8 AS bytes,
           numbackends AS connections
         FROM pg_stat_database WHERE datname = ANY($1)`,
        [tenancies.map(({ name }) => name)],
      );
      return new Map(rows.map(({ name, ...usage }) => [name, usage]));
    });
  }

  renew(tenancy: Tenancy): Promise<void> {
    return this.changing(tenancy, async (session) => {
      await this.drop(session, tenancy);
      await session.query(createRoles(tenancy, this.agentLoginOf(tenancy)));
      await session.query(createClosedDatabase(tenancy));
      await inSession(urlInto(this.setting.url, tenancy.name), {}, (inside) =>
        inside.query(openDatabase(tenancy)),
      );
    });
  }

  admit(tenancy: Tenancy, logins: SharedLogin[], access: Access): Promise<boolean> {
    const accepted = [...(access === 'closed' ? [] : logins), this.agentLoginOf(tenancy)];
    const statements = setAccess(tenancy, accepted, access);
    return this.changing(tenancy, async (session) => {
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
    await this.changing(tenancy, (session) =>
      session.query(`${END_SESSIONS} AND usename = ANY($1)`, [roles]),
    );
  }

  /** Its sessions are ended before each attempt, since nobody can log in while they fill the lock table. */
  async suspend(tenancy: Tenancy): Promise<void> {
    for (let attempt = 1; ; attempt++) {
      await this.monitor.endSessionsIn(tenancy.name);
      try {
        await this.asAdmin(POLICING, (session) => alter(session, tenancy, refuseLogins(tenancy)));
        return await this.monitor.endSessionsIn(tenancy.name);
      } catch (error) {
        if (!(error instanceof Outage) || attempt === MAX_ATTEMPTS) throw error;
      }
    }
  }

  limitConnections(tenancies: Tenancy[]): Promise<void> {
    return this.asAdmin(POLICING, async (session) => {
      for (const tenancy of tenancies) await alter(session, tenancy, setConnectionLimit(tenancy));
    });
  }

  async tryLogin({ name }: Tenancy, login: SharedLogin): Promise<void> {
    const url = urlInto(this.setting.url, name, login);
    try {
      await inSession(url, { timeoutMs: CONNECT_TIMEOUT_MS }, (it) => it.query('SELECT 1'));
    } catch (error) {
      if (!isAtItsLimit(error)) throw isDatabaseOutage(error) ? this.outage(error) : error;
    }
  }

  remove(tenancy: Tenancy): Promise<void> {
    return this.changing(tenancy, (session) =>
      this.drop(session, tenancy).catch((err: unknown) => {
        if (codeOf(err) !== STILL_REFERRED_TO) throw err;
        log.warn({ err }, 'a role stays, without a login, while another database refers to it');
      }),
    );
  }

  async dump(tenancy: Tenancy, consume: (chunks: AsyncIterable<Buffer>) => Promise<void>) {
    return dumpDatabase(await this.toolTargetOf(tenancy), tenancy.name, consume);
  }

  async restore(tenancy: Tenancy, chunks: AsyncIterable<Buffer>): Promise<void> {
    const adminUrl = urlInto(this.setting.url, tenancy.name);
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
    return urlInto(this.setting.url, tenancy.name, this.agentLoginOf(tenancy));
  }

  private async toolTargetOf(tenancy: Tenancy) {
    return { url: this.agentUrlOf(tenancy), version: (await this.identify()).version };
  }

  /** A tenant's lock holds it up only until the leader sees that, and ends the tenant's session. */
  private changing<T>(tenancy: Tenancy, work: (session: Session) => Promise<T>): Promise<T> {
    const name = sessionNameOf(tenancy);
    return this.asAdmin({ name }, async (session) => {
      await session.query(`${END_SESSIONS} AND application_name = $1`, [name]);
      return work(session);
    });
  }

  /** Whatever keeps the admin from connecting is for an operator to mend, and nobody else's fault. */
  private async asAdmin<T>(options: SessionOptions, work: (session: Session) => Promise<T>) {
    const progress = { isConnected: false };
    try {
      return await inSession(this.setting.url, options, (session) => {
        progress.isConnected = true;
        return work(session);
      });
    } catch (error) {
      const isAway = !progress.isConnected || isDatabaseOutage(error);
      throw isAway && !(error instanceof Outage) ? this.outage(error) : error;
    }
  }
}
