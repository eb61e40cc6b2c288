import type { Redis } from 'ioredis';
import { currentContext, messageOf } from '#platform';
import type { Digests } from './digests.js';
import { pack, unpack } from './redis-archive.js';
import {
  clientsOf,
  exemptFromEviction,
  infoOf,
  logInAsAdmin,
  newConnection,
} from './redis-connection.js';
import { describeCache } from './redis-digests.js';
import { readAll, verifyAll, unlinkAll, writeAll } from './redis-keys.js';
import { loadOf, RedisMonitor } from './redis-monitor.js';
import { agentRules, DENY_GROWTH, tenantRules } from './redis-acl-rules.js';
import { UsageScan } from './redis-usage.js';
import { agentOf, ServerAdmin, sessionNameOf } from './server-admin.js';
import type {
  Access,
  ServerIdentity,
  SharedLogin,
  TenantAccount,
  AccountUsage,
} from './server-admin.js';

const OLDEST_VERSION = 7;
/**
 * Errors that mean an outage. EXECABORT is one, because our transactions only read, and so are
 * aborted only when the server is out of memory.
 */
const TEMPORARY_ERRORS = /^(LOADING|BUSY|OOM|EXECABORT) /;

/**
 * Tenants share database 0. Each is confined to a key prefix, whose only colon is its last
 * character.
 */
export class RedisAdmin extends ServerAdmin {
  readonly engine = 'redis';
  readonly describe = describeCache;
  readonly monitor = new RedisMonitor(this.setting.url);

  identify(): Promise<ServerIdentity> {
    return this.session(async (redis) => {
      const field = await infoOf(redis, 'server');
      const release = field('redis_version');
      const incarnation = field('run_id');
      if (!release || !(parseInt(release) >= OLDEST_VERSION)) {
        throw this.outage(`it must be Redis ${OLDEST_VERSION} or later`);
      }
      if (!incarnation) throw this.outage('its INFO has no run_id');
      const [, flags] = (await redis.acl('GETUSER', 'default')) as [string, string[]];
      if (flags.includes('on') && flags.includes('nopass')) {
        throw this.outage('it lets anyone in without a password');
      }
      const version = release.split('.', 2).join('.');
      const { maxBytes: memoryBytes } = await loadOf(redis);
      return { version, product: `Redis ${release}`, incarnation, memoryBytes };
    });
  }

  listUsers(): Promise<Map<string, boolean>> {
    return this.session(async (redis) => {
      const users = (await redis.acl('LIST')).map((line) => line.split(' '));
      return new Map(users.map(([, name = '', ...rules]) => [name, rules.includes('on')]));
    });
  }

  measure(accounts: TenantAccount[]): Promise<Map<string, AccountUsage>> {
    return this.session(async (redis) => {
      const scan = new UsageScan(accounts.length === 1 ? accounts[0]?.keyPrefix : '');
      await scan.advance(redis);
      const clients = await clientsOf(redis);
      const byName = new Map<string, AccountUsage>();
      for (const { name, keyPrefix, connectionLimit } of accounts) {
        const own = clients.filter(({ user }) => user === name);
        for (const { id } of own.splice(connectionLimit)) await redis.client('KILL', 'ID', id);
        const { bytes = 0, keys = 0 } = scan.usage.get(keyPrefix) ?? {};
        byName.set(name, { bytes, keys, connections: own.length });
      }
      return byName;
    });
  }

  /**
   * An account without a user has never been written to, so the server need not be scanned for its
   * keys.
   */
  async recreate(account: TenantAccount): Promise<void> {
    const user = await this.inExclusiveSession(account, (redis) =>
      redis.acl('GETUSER', account.name),
    );
    if (user) await this.remove(account);
  }

  /** A cache need not keep its keys, so an account that the server has lost simply starts empty. */
  async applyAccess(
    account: TenantAccount,
    logins: SharedLogin[],
    access: Access,
  ): Promise<boolean> {
    const passwords = logins.map(({ password }) => password);
    const rules = tenantRules(account, passwords, access);
    await this.inExclusiveSession(account, (redis) => redis.acl('SETUSER', account.name, ...rules));
    return true;
  }

  async disconnect(account: TenantAccount): Promise<void> {
    await this.inExclusiveSession(account, (redis) => redis.client('KILL', 'USER', account.name));
  }

  suspend({ name }: TenantAccount): Promise<void> {
    return this.session(async (redis) => {
      await redis.acl('SETUSER', name, 'off');
      await redis.client('KILL', 'USER', name);
    });
  }

  /** Allows the tenant only reads and deletes, until the next `applyAccess`. */
  async denyGrowth({ name }: TenantAccount): Promise<void> {
    await this.session((redis) => redis.acl('SETUSER', name, ...DENY_GROWTH));
  }

  async tryLogin({ keyPrefix }: TenantAccount, login: SharedLogin): Promise<void> {
    await this.session((redis) => redis.exists(keyPrefix), login);
  }

  /** The user is deleted last, so that keys never remain without a user by which to find them. */
  remove(account: TenantAccount): Promise<void> {
    return this.inExclusiveSession(account, async (redis) => {
      await redis.acl('DELUSER', agentOf(account));
      await redis.acl('SETUSER', account.name, 'reset');
      await redis.client('KILL', 'USER', account.name);
      await unlinkAll(redis, account.keyPrefix);
      await redis.acl('DELUSER', account.name);
    });
  }

  flush(account: TenantAccount): Promise<void> {
    return this.session((redis) => unlinkAll(redis, account.keyPrefix));
  }

  async dump(account: TenantAccount, consume: (chunks: AsyncIterable<Buffer>) => Promise<void>) {
    const digests: Digests = {};
    await this.session((redis) => consume(pack(readAll(redis, account.keyPrefix, digests))));
    return digests;
  }

  restore(account: TenantAccount, chunks: AsyncIterable<Buffer>): Promise<void> {
    return this.withAgent(account, (agent) => writeAll(agent, account.keyPrefix, unpack(chunks)));
  }

  verifyRestore(account: TenantAccount, chunks: AsyncIterable<Buffer>): Promise<Digests> {
    return this.withAgent(account, (agent, admin) =>
      verifyAll(admin, agent, account.keyPrefix, unpack(chunks)),
    );
  }

  private withAgent<T>(account: TenantAccount, work: (agent: Redis, admin: Redis) => Promise<T>) {
    const login = { username: agentOf(account), password: this.agentPasswordOf(account) };
    return this.inExclusiveSession(account, async (admin) => {
      await admin.acl('SETUSER', account.name, 'reset');
      await admin.acl('SETUSER', login.username, ...agentRules(account, login.password));
      const result = await this.session(async (agent) => {
        await exemptFromEviction(agent);
        return work(agent, admin);
      }, login);
      await admin.acl('DELUSER', login.username);
      return result;
    });
  }

  private inExclusiveSession<T>(
    account: TenantAccount,
    work: (redis: Redis) => Promise<T>,
  ): Promise<T> {
    const name = sessionNameOf(account);
    return this.session(async (redis) => {
      await redis.client('SETNAME', name);
      currentContext().signal?.throwIfAborted();
      // CLIENT KILL skips the calling client.
      for (const { id } of (await clientsOf(redis)).filter((client) => client.name === name)) {
        await redis.client('KILL', 'ID', id);
      }
      return work(redis);
    });
  }

  /**
   * Opens a connection that lasts as long as `work`, and no longer than the lease. Without `login`,
   * it is the admin's.
   */
  private async session<T>(work: (redis: Redis) => Promise<T>, login?: SharedLogin): Promise<T> {
    const { signal } = currentContext();
    const redis = newConnection(this.setting.url);
    const errors: Error[] = [];
    redis.on('error', (error) => errors.push(error));
    const disconnect = () => redis.disconnect();
    signal?.addEventListener('abort', disconnect);
    try {
      await currentContext().work?.whenHeld();
      await redis.connect();
      await (login ? redis.auth(login.username, login.password) : this.logInAsAdmin(redis));
      return await work(redis);
    } catch (error) {
      const isOutage = redis.status !== 'ready' || TEMPORARY_ERRORS.test(messageOf(error));
      throw isOutage ? this.outage(errors[0] ?? error) : error;
    } finally {
      signal?.removeEventListener('abort', disconnect);
      disconnect();
    }
  }

  private async logInAsAdmin(redis: Redis): Promise<void> {
    try {
      await logInAsAdmin(redis, this.setting.url);
    } catch (error) {
      throw redis.status === 'ready' ? this.outage(error) : error;
    }
  }
}
