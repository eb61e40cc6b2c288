import { Injectable } from '@nestjs/common';
import { In, IsNull } from 'typeorm';
import { RedisAdmin, SharedAdmins } from '#drivers';
import type { RedisLoad, Sizes } from '#drivers';
import { Database, repeat, SECOND_MS } from '#platform';
import { LeaderTask, Ledger } from '#reconcile';
import type { Term } from '#reconcile';
import { REPLICA_SET, ReplicaSet } from '../../replica-set.entity.js';
import { limitBytesOf } from '../limits.js';
import { suspended } from '../restrictions.js';
import { Share, tenancyOf } from '../share.entity.js';
import { SharedServer } from '../shared-server.entity.js';
import {
  bufferOffence,
  evictionOffence,
  FREE_CLIENT_BYTES,
  isQuiet,
  isTight,
  needsCount,
} from './redis-offences.js';
import type { Sized } from './redis-offences.js';
import { Restrictor } from './restrictor.js';

/** How long one turn may go on with a count of all keys. */
const SCAN_MS = SECOND_MS / 4;

interface Cache extends Sized {
  share: Share;
  setId: string;
}

/** One server's loop. */
interface Watch {
  admin: RedisAdmin;
  term: Term;
  /** The least memory that the server has used since the last count began. */
  lowestBytes: number;
}

/**
 * Stops a cache that takes the memory that its neighbours were promised. It acts on the server itself,
 * since a reconciler may have to wait for a slot.
 */
@Injectable()
export class RedisPolicingTask extends LeaderTask {
  readonly everyMs = SECOND_MS;

  constructor(
    private readonly db: Database,
    private readonly ledger: Ledger,
    private readonly admins: SharedAdmins,
    private readonly restrictor: Restrictor,
  ) {
    super();
  }

  /** Each server has a loop of its own, so that one that hangs delays no other. */
  async perform(term: Term): Promise<void> {
    const pace = { everyMs: this.everyMs, signal: term.signal };
    const admins = this.admins.all.filter((admin) => admin instanceof RedisAdmin);
    await Promise.all(
      admins.map(async (admin) => {
        const watch = { admin, term, lowestBytes: 0 };
        await repeat(`policing redis ${admin.setting.name}`, pace, () => this.police(watch));
        admin.monitor.close();
      }),
    );
  }

  private async police(watch: Watch): Promise<void> {
    const { admin, term } = watch;
    const load = await admin.monitor.sample();
    const server = await this.restrictor.serverOf(admin);
    await this.restrictor.liftExpired(term, await this.restrictor.restrictedOn(server), Date.now());

    watch.lowestBytes = Math.min(watch.lowestBytes, load.usedBytes);
    const growthBytes = load.usedBytes - watch.lowestBytes;
    if (!isQuiet(load, growthBytes) || admin.monitor.isScanning) {
      const caches = await this.cachesOn(server);
      await this.suspendBufferHolders(watch, load, caches);
      await this.count(watch, load, caches, needsCount(load, growthBytes, caches));
    }
    await this.publish(server, load, term);
  }

  private async suspendBufferHolders({ admin, term }: Watch, load: RedisLoad, caches: Cache[]) {
    if (load.clientBytes <= FREE_CLIENT_BYTES && !isTight(load)) return;
    const held = await admin.monitor.clientBytes();
    for (const cache of caches) {
      const { share } = cache;
      const offence = bufferOffence(load, cache, held.get(tenancyOf(share).name) ?? 0);
      if (!offence) continue;
      await admin.suspend(tenancyOf(share));
      await this.restrictor.record(term, share, suspended(share, 'no-logins', offence, Date.now()));
    }
  }

  private async count(watch: Watch, load: RedisLoad, caches: Cache[], isNeeded: boolean) {
    const { monitor } = watch.admin;
    if (isNeeded) {
      await this.enforce(watch, caches, await monitor.estimate());
      if (!monitor.isScanning) watch.lowestBytes = load.usedBytes;
    } else if (!monitor.isScanning) return;

    const { sizes, isComplete } = await monitor.measureAll(SCAN_MS);
    if (isComplete) {
      for (const cache of caches) {
        const bytes = sizes.get(tenancyOf(cache.share).keyPrefix) ?? 0;
        if (bytes <= cache.limitBytes) await this.noteSize(watch.term, cache, bytes);
      }
    }
    await this.enforce(watch, caches, sizes);
  }

  /** @param sizes are lower bounds. */
  private async enforce(watch: Watch, caches: Cache[], sizes: Sizes): Promise<void> {
    for (const cache of caches) {
      const tenancy = tenancyOf(cache.share);
      const bytes = sizes.get(tenancy.keyPrefix) ?? 0;
      if (bytes <= cache.limitBytes) continue;
      await watch.admin.denyGrowth(tenancy);
      await this.noteSize(watch.term, cache, Math.max(bytes, cache.usedBytes));
      await this.evictWhileTight(watch, cache);
    }
  }

  private async evictWhileTight({ admin: { monitor }, term }: Watch, cache: Cache): Promise<void> {
    const { share, limitBytes } = cache;
    let [keys, usedBytes] = [0, cache.usedBytes];
    for (const scope of ['recent', 'all'] as const) {
      if (!isTight(await monitor.sample())) break;
      const left = await monitor.evict(tenancyOf(share).keyPrefix, limitBytes, scope);
      keys += left.evictedKeys;
      if (scope === 'all') usedBytes = left.keptBytes;
    }
    if (keys > 0) {
      const offence = evictionOffence(cache, keys);
      await this.restrictor.record(term, share, suspended(share, 'no-writes', offence, Date.now()));
    }
    if (usedBytes !== cache.usedBytes) await this.noteSize(term, cache, usedBytes);
  }

  /** Its reconciler is asked to agree whenever it is, or was, over its size. */
  private async noteSize(term: Term, cache: Cache, usedBytes: number): Promise<void> {
    const isOrWasOver = Math.max(usedBytes, cache.usedBytes) > cache.limitBytes;
    if (usedBytes === cache.usedBytes && !isOrWasOver) return;
    await term.write(async () => {
      await this.db.unscoped(ReplicaSet).update(cache.setId, { usedBytes });
      if (isOrWasOver) await this.ledger.nudge(REPLICA_SET.name, [cache.setId]);
    });
    cache.usedBytes = usedBytes;
  }

  private async publish(server: SharedServer, { refusesWrites }: RedisLoad, term: Term) {
    if (refusesWrites === server.refusesWrites) return;
    await term.write(async () => {
      await this.db.unscoped(SharedServer).update(server.id, { refusesWrites });
      const shares = await this.db.unscoped(Share).findBy({ serverId: server.id });
      await this.ledger.nudge(
        REPLICA_SET.name,
        shares.flatMap(({ setId }) => setId ?? []),
      );
    });
  }

  /** One that is being restored is left out, since only a worker can write to it. */
  private async cachesOn({ id }: SharedServer): Promise<Cache[]> {
    const shares = await this.db.unscoped(Share).findBy({ serverId: id, isMade: true });
    const ids = shares.flatMap(({ setId }) => setId ?? []);
    const sets = await this.db
      .unscoped(ReplicaSet)
      .findBy({ id: In(ids), restoreSource: IsNull() });
    const setsById = new Map(sets.map((set) => [set.id, set]));
    return shares.flatMap((share) => {
      const set = setsById.get(share.setId ?? '');
      if (!set) return [];
      return { share, setId: set.id, limitBytes: limitBytesOf(set), usedBytes: set.usedBytes ?? 0 };
    });
  }
}
