import { Injectable } from '@nestjs/common';
import type { OnApplicationBootstrap, OnModuleDestroy } from '@nestjs/common';
import { PostgresAdmin, SharedAdmins } from '#drivers';
import type { PostgresLoad } from '#drivers';
import { log, repeat, SECOND_MS } from '#platform';
import { LeaderTask } from '#reconcile';
import type { Term } from '#reconcile';
import { limitedTo, noticed, suspended } from '../restrictions.js';
import { CONNECTION_LIMIT, tenancyOf } from '../share.entity.js';
import type { Share } from '../share.entity.js';
import { blockersOf, connectionLimits, excessOf, lockOffences } from './postgres-offences.js';
import { Restrictor } from './restrictor.js';

const BLOCKED_A_CHANGE =
  'A session was ended, since it held a lock that blocked a change to a role or a database.';

/**
 * Stops a database that takes the locks or connections that its neighbours need. It acts on the server
 * itself, since a reconciler may have to wait for a slot.
 */
@Injectable()
export class PostgresPolicingTask
  extends LeaderTask
  implements OnApplicationBootstrap, OnModuleDestroy
{
  readonly everyMs = SECOND_MS;
  private readonly admins: PostgresAdmin[];

  constructor(
    admins: SharedAdmins,
    private readonly restrictor: Restrictor,
  ) {
    super();
    this.admins = admins.all.filter((admin) => admin instanceof PostgresAdmin);
  }

  /** Every worker opens its monitors now, since it may come to lead when nobody can log in. */
  onApplicationBootstrap(): void {
    for (const { monitor } of this.admins) {
      monitor.sample().catch((err: unknown) => log.warn({ err }, 'cannot watch a shared Postgres'));
    }
  }

  onModuleDestroy(): void {
    for (const { monitor } of this.admins) monitor.close();
  }

  /** Each server has a loop of its own, so that one that hangs delays no other. */
  async perform(term: Term): Promise<void> {
    const pace = { everyMs: this.everyMs, signal: term.signal };
    await Promise.all(
      this.admins.map((admin) =>
        repeat(`policing postgres ${admin.setting.name}`, pace, () => this.police(admin, term)),
      ),
    );
  }

  private async police(admin: PostgresAdmin, term: Term): Promise<void> {
    const load = await admin.monitor.sample();
    await this.suspendLockHolders(admin, load, term);
    await this.endBlockers(admin, load, term);

    const nowMs = Date.now();
    const restricted = await this.restrictor.restrictedOn(await this.restrictor.serverOf(admin));
    await this.limitConnections(admin, load, restricted, term, nowMs);
    await this.restrictor.liftExpired(term, restricted, nowMs);
  }

  private async suspendLockHolders(admin: PostgresAdmin, load: PostgresLoad, term: Term) {
    const offences = lockOffences(load);
    for (const database of offences.keys()) await admin.monitor.endSessionsIn(database);
    const shares = await this.restrictor.named(offences.keys());
    for (const [database, offence] of offences) {
      // A snapshot's trial restore has no share, and nobody who could log in again.
      const share = shares.get(database);
      if (!share) continue;
      await admin.suspend(tenancyOf(share));
      await this.restrictor.record(term, share, suspended(share, 'no-logins', offence, Date.now()));
    }
  }

  private async endBlockers({ monitor }: PostgresAdmin, load: PostgresLoad, term: Term) {
    const blockers = blockersOf(load);
    if (blockers.length === 0) return;
    await monitor.endSessions(blockers.map(({ pid }) => pid));
    const shares = await this.restrictor.named(blockers.map((it) => it.database));
    for (const share of shares.values()) {
      await this.restrictor.record(term, share, noticed(share, BLOCKED_A_CHANGE, Date.now()));
    }
  }

  private async limitConnections(
    admin: PostgresAdmin,
    load: PostgresLoad,
    restricted: Share[],
    term: Term,
    nowMs: number,
  ): Promise<void> {
    const inForce = new Map(restricted.map((share) => [tenancyOf(share).name, share]));
    const limits = connectionLimits(load, inForce, CONNECTION_LIMIT);
    const shares = new Map([...(await this.restrictor.named(limits.keys())), ...inForce]);
    const changes = [...limits].flatMap(([database, limit]) => {
      const share = shares.get(database);
      if (!share) return [];
      const limited = limitedTo(share, limit, nowMs);
      const tenancy = tenancyOf({ ...share, ...limited });
      return { share, limited, tenancy, excess: excessOf(load, tenancy) };
    });

    const due = changes.filter(
      ({ share, limited, excess }) => limited !== share || excess.length > 0,
    );
    if (due.length === 0) return;
    // The limits come first, or pools would open their connections again.
    await admin.limitConnections(due.map(({ tenancy }) => tenancy));
    await admin.monitor.endSessions(due.flatMap(({ excess }) => excess.map(({ pid }) => pid)));
    for (const { share, limited } of due) await this.restrictor.record(term, share, limited);
  }
}
