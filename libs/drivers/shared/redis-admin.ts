import { Redis } from 'ioredis';
import { currentContext, messageOf } from '#platform';
import { pack, unpack } from './redis-archive.js';
import { readAll, scan, unlinkAll, writeAll } from './redis-keys.js';
import { agentRules, tenantRules } from './redis-rules.js';
import {
  agentOf,
  CONNECT_TIMEOUT_MS,
  counted,
  ServerAdmin,
  sessionNameOf,
} from './server-admin.js';
import type { Access, Identity, SharedLogin, Tenancy, Footprint } from './server-admin.js';

const OLDEST_VERSION = 7;

/** Oldest first. Neither kind of name can hold a space. */
async function clientsOf(redis: Redis) {
  const lines = String(await redis.client('LIST'))
    .trim()
    .split('\n');
  return lines.map((line) => {
    const field = (name: string) => new RegExp(`(?:^| )${name}=(\\S*)`).exec(line)?.[1] ?? '';
    return { id: Number(field('id')), name: field('name'), user: field('user') };
  });
}

/** Tenants share database 0, and each is confined to a prefix that ends in its only colon. */
export class RedisAdmin extends ServerAdmin {
  readonly engine = 'redis';

  identify(): Promise<Identity> {
    return this.session(async (redis) => {
      const info = await redis.info('server');
      const field = (name: string) => new RegExp(`^${name}:(\\S+)`, 'm').exec(info)?.[1] ?? '';
      const release = field('redis_version');
      if (!(parseInt(release) >= OLDEST_VERSION)) {
        throw this.outage(`it must be Redis ${OLDEST_VERSION} or later`);
      }
      const [, flags] = (await redis.acl('GETUSER', 'default')) as [string, string[]];
      if (flags.includes('on') && flags.includes('nopass')) {
        throw this.outage('it lets anyone in without a password');
      }
      const version = release.split('.', 2).join('.');
      return { version, product: `Redis ${release}`, incarnation: field('run_id') };
    });
  }

  roster(): Promise<Map<string, boolean>> {
    return this.session(async (redis) => {
      const users = (await redis.acl('LIST')).map((line) => line.split(' '));
      return new Map(users.map(([, name = '', ...rules]) => [name, rules.includes('on')]));
    });
  }

  measure(tenancies: Tenancy[]): Promise<Map<string, Footprint>> {
    return this.session(async (redis) => {
      const clients = await clientsOf(redis);
      const byName = new Map<string, Footprint>();
      const byPrefix = new Map<string, Required<Footprint>>();
      for (const { name, keyPrefix, connectionLimit } of tenancies) {
        const own = clients.filter(({ user }) => user === name);
        for (const { id } of own.splice(connectionLimit)) await redis.client('KILL', 'ID', id);
        const usage = { bytes: 0, keys: 0, connections: own.length };
        byName.set(name, usage);
        byPrefix.set(keyPrefix, usage);
      }
      const count = async (key: Buffer) => {
        const usage = byPrefix.get(key.toString('latin1', 0, key.indexOf(':') + 1));
        const bytes = usage && (await redis.memory('USAGE', key));
        if (!usage || !bytes) return;
        usage.bytes += bytes;
        usage.keys++;
      };
      const prefix = tenancies.length === 1 ? (tenancies[0]?.keyPrefix ?? '') : '';
      for await (const keys of scan(redis, prefix)) await Promise.all(keys.map(count));
      return byName;
    });
  }

  /** One that has no user has never been written to, and the server need not be searched. */
  async renew(tenancy: Tenancy): Promise<void> {
    const user = await this.changing(tenancy, (redis) => redis.acl('GETUSER', tenancy.name));
    if (user) await this.remove(tenancy);
  }

  /** A cache is not meant to keep its keys, so one whose server has forgotten it begins again. */
  async admit(tenancy: Tenancy, logins: SharedLogin[], access: Access): Promise<boolean> {
    const passwords = logins.map(({ password }) => password);
    const rules = tenantRules(tenancy, passwords, access);
    await this.changing(tenancy, (redis) => redis.acl('SETUSER', tenancy.name, ...rules));
    return true;
  }

  async hangUp(tenancy: Tenancy): Promise<void> {
    await this.changing(tenancy, (redis) => redis.client('KILL', 'USER', tenancy.name));
  }

  async tryLogin({ keyPrefix }: Tenancy, login: SharedLogin): Promise<void> {
    await this.session((redis) => redis.exists(keyPrefix), login);
  }

  /** The user goes last, so that keys are never left without one to be found by. */
  remove(tenancy: Tenancy): Promise<void> {
    return this.changing(tenancy, async (redis) => {
      await redis.acl('DELUSER', agentOf(tenancy));
      await redis.acl('SETUSER', tenancy.name, 'reset');
      await redis.client('KILL', 'USER', tenancy.name);
      await unlinkAll(redis, tenancy.keyPrefix);
      await redis.acl('DELUSER', tenancy.name);
    });
  }

  flush(tenancy: Tenancy): Promise<void> {
    return this.session((redis) => unlinkAll(redis, tenancy.keyPrefix));
  }

  dump(tenancy: Tenancy, consume: (chunks: AsyncIterable<Buffer>) => Promise<void>) {
    return this.session((redis) => consume(pack(readAll(redis, tenancy.keyPrefix))));
  }

  restore(tenancy: Tenancy, chunks: AsyncIterable<Buffer>): Promise<void> {
    const agent = { username: agentOf(tenancy), password: this.agentPasswordOf(tenancy) };
    return this.changing(tenancy, async (redis) => {
      await redis.acl('SETUSER', tenancy.name, 'reset');
      await redis.acl('SETUSER', agent.username, ...agentRules(tenancy, agent.password));
      await this.session((own) => writeAll(own, tenancy.keyPrefix, unpack(chunks)), agent);
      await redis.acl('DELUSER', agent.username);
    });
  }

  async inspect(tenancy: Tenancy): Promise<string> {
    const { keys = 0 } = (await this.measure([tenancy])).get(tenancy.name) ?? {};
    return `It holds ${counted(keys, 'key')}.`;
  }

  private changing<T>(tenancy: Tenancy, work: (redis: Redis) => Promise<T>): Promise<T> {
    const name = sessionNameOf(tenancy);
    return this.session(async (redis) => {
      await redis.client('SETNAME', name);
      currentContext().signal?.throwIfAborted();
      // A client never kills itself this way.
      for (const { id } of (await clientsOf(redis)).filter((client) => client.name === name)) {
        await redis.client('KILL', 'ID', id);
      }
      return work(redis);
    });
  }

  /** A connection that lasts as long as `work`, and no longer than the lease. The admin's by default. */
  private async session<T>(work: (redis: Redis) => Promise<T>, login?: SharedLogin): Promise<T> {
    const { signal } = currentContext();
    const { hostname, port } = new URL(this.setting.url);
    const redis = new Redis(Number(port), hostname.replace(/^\[|\]$/g, ''), {
      lazyConnect: true,
      retryStrategy: null,
      enableOfflineQueue: false,
      protocol: 2,
      enableReadyCheck: false,
      disableClientInfo: true,
      connectTimeout: CONNECT_TIMEOUT_MS,
      socketTimeout: CONNECT_TIMEOUT_MS,
    });
    const faults: Error[] = [];
    redis.on('error', (error) => faults.push(error));
    const hangUp = () => redis.disconnect();
    signal?.addEventListener('abort', hangUp);
    try {
      await redis.connect();
      await (login ? redis.auth(login.username, login.password) : this.logInAsAdmin(redis));
      return await work(redis);
    } catch (error) {
      const isAway = redis.status !== 'ready' || /^(LOADING|BUSY|OOM) /.test(messageOf(error));
      throw isAway ? this.outage(faults[0] ?? error) : error;
    } finally {
      signal?.removeEventListener('abort', hangUp);
      hangUp();
    }
  }

  private async logInAsAdmin(redis: Redis): Promise<void> {
    const { username, password } = new URL(this.setting.url);
    try {
      await redis.auth(decodeURIComponent(username) || 'default', decodeURIComponent(password));
    } catch (error) {
      throw redis.status === 'ready' ? this.outage(error) : error;
    }
  }
}
