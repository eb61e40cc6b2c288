import { randomBytes } from 'node:crypto';
import { Writable } from 'node:stream';
import { pipeline } from 'node:stream/promises';
import { Outage } from '#platform';
import type { Digests } from '../digests.js';
import { agentOf, CONNECT_TIMEOUT_MS, ServerAdmin } from '../server-admin.js';
import type {
  Access,
  AccountUsage,
  ServerIdentity,
  SharedLogin,
  TenantAccount,
} from '../server-admin.js';
import { describeCollections, digesting } from './mongodb-digests.js';
import { agentRightsOf, CHANGE_ROLES, TENANT_ROLE, tenantRightsOf } from './mongodb-roles.js';
import { hasErrorCode, inSession, isUnreachable, urlFor } from './mongodb-session.js';
import type { Session } from './mongodb-session.js';
import { mongodump, mongorestore } from './mongodb-tools.js';
import { definitionsOf, dropRole, dropUser, putUser } from './mongodb-users.js';

const OLDEST_VERSION = 8;

const tenantUsersOf = ({ name, alternateUser }: TenantAccount) => [name, alternateUser];

/** Each tenant has a database, and its users are defined in that database. */
export class MongodbAdmin extends ServerAdmin {
  readonly engine = 'mongodb';
  readonly describe = describeCollections;
  private checkedIncarnation?: string;

  identify(): Promise<ServerIdentity> {
    return this.asAdmin(async (run) => {
      const hello = await run<{
        isWritablePrimary: boolean;
        topologyVersion: { processId: object };
      }>('admin', { hello: 1 });
      const { version: release } = await run<{ version: string }>('admin', { buildInfo: 1 });
      if (parseInt(release) < OLDEST_VERSION) {
        throw this.outage(`it must be MongoDB ${OLDEST_VERSION} or later`);
      }
      if (!hello.isWritablePrimary) throw this.outage('its URL must lead to a primary');
      const incarnation = JSON.stringify(hello.topologyVersion.processId);
      if (incarnation !== this.checkedIncarnation) await this.assertIsolates(run);
      this.checkedIncarnation = incarnation;
      return {
        version: release.split('.', 2).join('.'),
        product: `MongoDB ${release}`,
        incarnation,
      };
    }, CONNECT_TIMEOUT_MS);
  }

  listUsers(): Promise<Map<string, boolean>> {
    return this.asAdmin(async (run) => {
      const [roles, users] = [await definitionsOf(run, 'roles'), await definitionsOf(run, 'users')];
      const canLogIn = new Map([...roles, ...users].map(({ db }) => [db, false]));
      for (const { db, roles: held } of users) {
        if (held.some(({ role }) => role === TENANT_ROLE)) canLogIn.set(db, true);
      }
      return canLogIn;
    });
  }

  /** Files do not shrink when documents are deleted, so the documents themselves are counted. */
  measure(accounts: TenantAccount[]): Promise<Map<string, AccountUsage>> {
    return this.asAdmin(async (run) => {
      const usage = new Map<string, AccountUsage>();
      for (const { name } of accounts) {
        const {
          dataSize,
          indexSize,
          indexFreeStorageSize = 0,
        } = await run<{
          dataSize: number;
          indexSize: number;
          indexFreeStorageSize?: number;
        }>(name, { dbStats: 1, freeStorage: 1 });
        usage.set(name, { bytes: dataSize + indexSize - indexFreeStorageSize });
      }
      return usage;
    });
  }

  recreate(account: TenantAccount): Promise<void> {
    const { name } = account;
    return this.inExclusiveSession(account, async (run) => {
      await this.drop(run, account);
      await run('admin', { createRole: agentOf(account), ...agentRightsOf(name) });
      await run(name, { createRole: TENANT_ROLE, ...tenantRightsOf(name, 'open') });
    });
  }

  /** A connection has the rights that its user has now, and none once that user is dropped. */
  applyAccess(account: TenantAccount, logins: SharedLogin[], access: Access): Promise<boolean> {
    const { name } = account;
    return this.inExclusiveSession(account, async (run) => {
      const { roles } = await run<{ roles: object[] }>(name, { rolesInfo: TENANT_ROLE });
      if (roles.length === 0) return false;
      await run(name, { updateRole: TENANT_ROLE, ...tenantRightsOf(name, access) });
      for (const user of tenantUsersOf(account)) {
        const login = access !== 'closed' && logins.find(({ username }) => username === user);
        await (login ? putUser(run, name, login, TENANT_ROLE) : dropUser(run, name, user));
      }
      return true;
    });
  }

  /** MongoDB cannot close a connection. `applyAccess` has already changed what open ones may do, so this ends what they have begun. */
  async disconnect(account: TenantAccount): Promise<void> {
    const users = tenantUsersOf(account).map((user) => ({ user, db: account.name }));
    await this.asAdmin((run) => run('admin', { killAllSessions: users }));
  }

  async suspend(account: TenantAccount): Promise<void> {
    await this.applyAccess(account, [], 'closed');
    await this.disconnect(account);
  }

  async tryLogin({ name }: TenantAccount, login: SharedLogin): Promise<void> {
    const query = (run: Session) =>
      run(name, { listCollections: 1, nameOnly: true, filter: { name: '' } });
    await this.as(urlFor(this.setting.url, name, login), query, CONNECT_TIMEOUT_MS);
  }

  remove(account: TenantAccount): Promise<void> {
    return this.inExclusiveSession(account, (run) => this.drop(run, account));
  }

  async dump(account: TenantAccount, consume: (chunks: AsyncIterable<Buffer>) => Promise<void>) {
    const digests: Digests = {};
    await consume(digesting(mongodump(await this.agentUrlOf(account)), digests));
    return digests;
  }

  async restore(account: TenantAccount, chunks: AsyncIterable<Buffer>): Promise<void> {
    await mongorestore(await this.agentUrlOf(account), chunks);
  }

  async verifyRestore(account: TenantAccount, chunks: AsyncIterable<Buffer>): Promise<Digests> {
    await this.restore(account, chunks);
    const discard = new Writable({ write: (_chunk, _encoding, done) => done() });
    return this.dump(account, (restored) => pipeline(restored, discard));
  }

  private async assertIsolates(run: Session): Promise<void> {
    const refusal = await inSession(urlFor(this.setting.url, 'admin'), (anonymous) =>
      anonymous('admin', { usersInfo: 1 }),
    ).then(
      () => undefined,
      (error: unknown) => error,
    );
    if (!refusal) throw this.outage('it lets anyone in without a password');
    if (!hasErrorCode(refusal, 'unauthorized')) throw this.outage(refusal);
    const { authInfo } = await run<{
      authInfo: { authenticatedUserRoles: { role: string; db: string }[] };
    }>('admin', { connectionStatus: 1 });
    if (!authInfo.authenticatedUserRoles.some(({ role, db }) => role === 'root' && db === 'admin'))
      throw this.outage('its URL must name a user with the role root');
  }

  /** The users go first, so that nothing writes to the database again. The roles go last, since `listUsers` finds an account by them. */
  private async drop(run: Session, account: TenantAccount): Promise<void> {
    const { name } = account;
    for (const user of [...tenantUsersOf(account), agentOf(account)])
      await dropUser(run, name, user);
    await run(name, { dropDatabase: 1 });
    await dropRole(run, 'admin', agentOf(account));
    await run(name, { dropAllRolesFromDatabase: 1 });
  }

  private async agentUrlOf(account: TenantAccount): Promise<string> {
    const login = { username: agentOf(account), password: this.agentPasswordOf(account) };
    const role = { role: agentOf(account), db: 'admin' };
    await this.asAdmin((run) => putUser(run, account.name, login, role));
    return urlFor(this.setting.url, account.name, login);
  }

  /**
   * MongoDB cannot end another client's connection. So each change is made by a user of its own,
   * which replaces that of any earlier change, and thereby takes all rights from that one's connection.
   */
  private inExclusiveSession<T>(
    { name }: TenantAccount,
    work: (run: Session) => Promise<T>,
  ): Promise<T> {
    const login = { username: `${name}_change`, password: randomBytes(24).toString('hex') };
    return this.asAdmin(async (admin) => {
      await dropUser(admin, name, login.username);
      await putUser(admin, name, login, ...CHANGE_ROLES);
      return this.as(urlFor(this.setting.url, name, login), async (run) => {
        const result = await work(run);
        await dropUser(run, name, login.username);
        return result;
      });
    });
  }

  private async as<T>(url: string, work: (run: Session) => Promise<T>, timeoutMs?: number) {
    try {
      return await inSession(url, work, timeoutMs);
    } catch (error) {
      throw isUnreachable(error) ? this.outage(error) : error;
    }
  }

  /** Any failure of the admin to log in becomes an `Outage`, because only an operator can fix it. */
  private async asAdmin<T>(work: (run: Session) => Promise<T>, timeoutMs?: number): Promise<T> {
    const progress = { isConnected: false };
    const connected = (run: Session) => ((progress.isConnected = true), work(run));
    try {
      return await this.as(this.setting.url, connected, timeoutMs);
    } catch (error) {
      throw progress.isConnected || error instanceof Outage ? error : this.outage(error);
    }
  }
}
