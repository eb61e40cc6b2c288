import { Injectable } from '@nestjs/common';
import { In, IsNull } from 'typeorm';
import { RedisAdmin, SharedAdmins } from '#drivers';
import type { RedisLoad, Sizes } from '#drivers';
import { Database, repeat, SECOND_MS } from '#platform';
import { LeaderTask, Ledger } from '#reconcile';
import type { Term } from '#reconcile';
import { REPLICA_SET, ReplicaSet } from '../../replica-set.entity.js';
import { withSuspension } from '../restrictions.js';
import { limitBytesOf } from '../share-limits.js';
import { accountOf, Share } from '../share.entity.js';
import { SharedServer } from '../shared-server.entity.js';
import {
  bufferViolation,
  evictionReason,
  FREE_CLIENT_BYTES,
  isQuiet,
  isShortOfMemory,
  needsMeasuring,
} from './redis-violations.js';
import type { CacheSize } from './redis-violations.js';
import { ShareRestrictions } from './share-restrictions.js';

/** How long one pass may spend on the scan of all keys. */
const SCAN_MS = SECOND_MS / 4;

interface Cache extends CacheSize {
  share: Share;
  setId: string;
}

/** The state of one server's loop. */
interface ServerLoop {
  admin: RedisAdmin;
  term: Term;
  /** The least memory that the server has used since the last scan began. */
  lowestBytes: number;
}

/**
 * Restricts a cache that takes the memory that its neighbours were promised. This task acts on the
 * server directly, since a reconciler may have to wait for a slot.
 */
@Injectable()
export class RedisLimitsTask extends LeaderTask {
  readonly everyMs = SECOND_MS;

  constructor(
    private readonly db: Database,
    private readonly ledger: Ledger,
    private readonly admins: SharedAdmins,
    private readonly restrictions: ShareRestrictions,
  ) {
    super();
  }

  /** Each server has a loop of its own, so that a server that hangs delays no other. */
  async perform(term: Term): Promise<void> {
    const pace = { everyMs: this.everyMs, signal: term.signal };
    const admins = this.admins.all.filter((admin) => admin instanceof RedisAdmin);
    await Promise.all(
      admins.map(async (admin) => {
        const loop = { admin, term, lowestBytes: 0 };
        await repeat(`enforcing limits on redis ${admin.setting.name}`, pace, () =>
          this.enforceLimits(loop),
        );
        admin.monitor.close();
      }),
    );
  }

  private async enforceLimits(loop: ServerLoop): Promise<void> {
    const { admin, term } = loop;
    const load = await admin.monitor.sample();
    const server = await this.restrictions.serverOf(admin);
    await this.restrictions.liftExpired(
      term,
      await this.restrictions.restrictedOn(server),
      Date.now(),
    );

    loop.lowestBytes = Math.min(loop.lowestBytes, load.usedBytes);
    const growthBytes = load.usedBytes - loop.lowestBytes;
    if (!isQuiet(load, growthBytes) || admin.monitor.isScanning) {
      const caches = await this.cachesOn(server);
      await this.suspendBufferHolders(loop, load, caches);
      await this.measure(loop, load, caches, needsMeasuring(load, growthBytes, caches));
    }
    await this.recordWriteRefusal(server, load, term);
  }

  private async suspendBufferHolders(
    { admin, term }: ServerLoop,
    load: RedisLoad,
    caches: Cache[],
  ) {
    if (load.clientBytes <= FREE_CLIENT_BYTES && !isShortOfMemory(load)) return;
    const held = await admin.monitor.clientBytes();
    for (const cache of caches) {
      const { share } = cache;
      const violation = bufferViolation(load, cache, held.get(accountOf(share).name) ?? 0);
      if (!violation) continue;
      await admin.suspend(accountOf(share));
      await this.restrictions.save(
        term,
        share,
        withSuspension(share, 'no-logins', violation, Date.now()),
      );
    }
  }

  private async measure(loop: ServerLoop, load: RedisLoad, caches: Cache[], isNeeded: boolean) {
    const { monitor } = loop.admin;
    if (isNeeded) {
      await this.restrictOversized(loop, caches, await monitor.estimate());
      if (!monitor.isScanning) loop.lowestBytes = load.usedBytes;
    } else if (!monitor.isScanning) return;

    const { sizes, isComplete } = await monitor.measureAll(SCAN_MS);
    if (isComplete) {
      for (const cache of caches) {
        const bytes = sizes.get(accountOf(cache.share).keyPrefix) ?? 0;
        if (bytes <= cache.limitBytes) await this.recordSize(loop.term, cache, bytes);
      }
    }
    await this.restrictOversized(loop, caches, sizes);
  }

  /** @param sizes are lower bounds. */
  private async restrictOversized(loop: ServerLoop, caches: Cache[], sizes: Sizes): Promise<void> {
    for (const cache of caches) {
      const account = accountOf(cache.share);
      const bytes = sizes.get(account.keyPrefix) ?? 0;
      if (bytes <= cache.limitBytes) continue;
      await loop.admin.denyGrowth(account);
      await this.recordSize(loop.term, cache, Math.max(bytes, cache.usedBytes));
      await this.evictWhileShortOfMemory(loop, cache);
    }
  }

  private async evictWhileShortOfMemory(
    { admin: { monitor }, term }: ServerLoop,
    cache: Cache,
  ): Promise<void> {
    const { share, limitBytes } = cache;
    let keys = 0;
    let { usedBytes } = cache;
    for (const scope of ['recent', 'all'] as const) {
      if (!isShortOfMemory(await monitor.sample())) break;
      const eviction = await monitor.evict(accountOf(share).keyPrefix, limitBytes, scope);
      keys += eviction.evictedKeys;
      if (scope === 'all') usedBytes = eviction.keptBytes;
    }
    if (keys > 0) {
      const violation = evictionReason(cache, keys);
      await this.restrictions.save(
        term,
        share,
        withSuspension(share, 'no-writes', violation, Date.now()),
      );
    }
    if (usedBytes !== cache.usedBytes) await this.recordSize(term, cache, usedBytes);
  }

  /** The cache's reconciler is woken whenever the cache is, or was, over its size. */
  private async recordSize(term: Term, cache: Cache, usedBytes: number): Promise<void> {
    const isOrWasOver = Math.max(usedBytes, cache.usedBytes) > cache.limitBytes;
    if (usedBytes === cache.usedBytes && !isOrWasOver) return;
    await term.write(async () => {
      await this.db.unscoped(ReplicaSet).update(cache.setId, { usedBytes });
      if (isOrWasOver) await this.ledger.nudge(REPLICA_SET.name, [cache.setId]);
    });
    cache.usedBytes = usedBytes;
  }

  private async recordWriteRefusal(server: SharedServer, { refusesWrites }: RedisLoad, term: Term) {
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

  /** A cache that is being restored is left out, since only a worker can write to it. */
  private async cachesOn({ id }: SharedServer): Promise<Cache[]> {
    const shares = await this.db.unscoped(Share).findBy({ serverId: id, isProvisioned: true });
    const ids = shares.flatMap(({ setId }) => setId ?? []);
    const sets = await this.db
      .unscoped(ReplicaSet)
      .findBy({ id: In(ids), restoreSource: IsNull() });
    const setsById = new Map(sets.map((set) => [set.id, set]));
    return shares.flatMap((share) => {
      const set = share.setId && setsById.get(share.setId);
      if (!set) return [];
      return { share, setId: set.id, limitBytes: limitBytesOf(set), usedBytes: set.usedBytes ?? 0 };
    });
  }
}
