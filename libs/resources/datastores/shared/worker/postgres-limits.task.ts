import { Injectable } from '@nestjs/common';
import type { OnApplicationBootstrap, OnModuleDestroy } from '@nestjs/common';
import { PostgresAdmin, SharedAdmins } from '#drivers';
import type { PostgresLoad } from '#drivers';
import { log, repeat, SECOND_MS } from '#platform';
import { LeaderTask } from '#reconcile';
import type { Term } from '#reconcile';
import { withConnectionLimit, withNotice, withSuspension } from '../restrictions.js';
import { accountOf, CONNECTION_LIMIT } from '../share.entity.js';
import type { Share } from '../share.entity.js';
import {
  blockersOf,
  connectionLimits,
  excessSessionsOf,
  lockViolations,
} from './postgres-violations.js';
import { ShareRestrictions } from './share-restrictions.js';

const BLOCKED_A_CHANGE =
  'A session was ended, since it held a lock that blocked a change to a role or a database.';

/**
 * Restricts a database that takes the locks or connections that its neighbours need. This task acts
 * on the server directly, since a reconciler may have to wait for a slot.
 */
@Injectable()
export class PostgresLimitsTask
  extends LeaderTask
  implements OnApplicationBootstrap, OnModuleDestroy
{
  readonly everyMs = SECOND_MS;
  private readonly admins: PostgresAdmin[];

  constructor(
    admins: SharedAdmins,
    private readonly restrictions: ShareRestrictions,
  ) {
    super();
    this.admins = admins.all.filter((admin) => admin instanceof PostgresAdmin);
  }

  /** Every worker opens its monitors now, since it may become the leader when no login succeeds. */
  onApplicationBootstrap(): void {
    for (const { monitor } of this.admins) {
      monitor.sample().catch((err: unknown) => log.warn({ err }, 'cannot watch a shared Postgres'));
    }
  }

  onModuleDestroy(): void {
    for (const { monitor } of this.admins) monitor.close();
  }

  /** Each server has a loop of its own, so that a server that hangs delays no other. */
  async perform(term: Term): Promise<void> {
    const pace = { everyMs: this.everyMs, signal: term.signal };
    await Promise.all(
      this.admins.map((admin) =>
        repeat(`enforcing limits on postgres ${admin.setting.name}`, pace, () =>
          this.enforceLimits(admin, term),
        ),
      ),
    );
  }

  private async enforceLimits(admin: PostgresAdmin, term: Term): Promise<void> {
    const load = await admin.monitor.sample();
    await this.suspendLockHolders(admin, load, term);
    await this.endBlockers(admin, load, term);

    const nowMs = Date.now();
    const restricted = await this.restrictions.restrictedOn(
      await this.restrictions.serverOf(admin),
    );
    await this.limitConnections(admin, load, restricted, term, nowMs);
    await this.restrictions.liftExpired(term, restricted, nowMs);
  }

  private async suspendLockHolders(admin: PostgresAdmin, load: PostgresLoad, term: Term) {
    const violations = lockViolations(load);
    for (const database of violations.keys()) await admin.monitor.endSessionsIn(database);
    const shares = await this.restrictions.sharesByName(violations.keys());
    for (const [database, violation] of violations) {
      // A snapshot's trial restore has no share, and no client that could log in again.
      const share = shares.get(database);
      if (!share) continue;
      await admin.suspend(accountOf(share));
      await this.restrictions.save(
        term,
        share,
        withSuspension(share, 'no-logins', violation, Date.now()),
      );
    }
  }

  private async endBlockers({ monitor }: PostgresAdmin, load: PostgresLoad, term: Term) {
    const blockers = blockersOf(load);
    if (blockers.length === 0) return;
    await monitor.endSessions(blockers.map(({ pid }) => pid));
    const shares = await this.restrictions.sharesByName(blockers.map(({ database }) => database));
    for (const share of shares.values()) {
      await this.restrictions.save(term, share, withNotice(share, BLOCKED_A_CHANGE, Date.now()));
    }
  }

  private async limitConnections(
    admin: PostgresAdmin,
    load: PostgresLoad,
    restricted: Share[],
    term: Term,
    nowMs: number,
  ): Promise<void> {
    const inForce = new Map(restricted.map((share) => [accountOf(share).name, share]));
    const limits = connectionLimits(load, inForce, CONNECTION_LIMIT);
    const shares = new Map([...(await this.restrictions.sharesByName(limits.keys())), ...inForce]);
    const changes = [...limits].flatMap(([database, limit]) => {
      const share = shares.get(database);
      if (!share) return [];
      const limited = withConnectionLimit(share, limit, nowMs);
      const account = accountOf({ ...share, ...limited });
      return { share, limited, account, excess: excessSessionsOf(load, account) };
    });

    const due = changes.filter(
      ({ share, limited, excess }) => limited !== share || excess.length > 0,
    );
    if (due.length === 0) return;
    // The limits come first, or pools would open their connections again.
    await admin.limitConnections(due.map(({ account }) => account));
    await admin.monitor.endSessions(due.flatMap(({ excess }) => excess.map(({ pid }) => pid)));
    for (const { share, limited } of due) await this.restrictions.save(term, share, limited);
  }
}
