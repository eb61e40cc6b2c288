import { Injectable } from '@nestjs/common';
import { RedisAdmin, SharedAdmins } from '#drivers';
import {
  currentContext,
  Database,
  isDatabaseOutage,
  messageOf,
  MINUTE_MS,
  SECOND_MS,
} from '#platform';
import { again, blocked, deservesRetry, done, Ledger } from '#reconcile';
import type { Outcome, Run } from '#reconcile';
import type { ContentDigests, Contents, Snapshot } from '#resources/snapshots';
import type { CacheStatsDto } from '../../caches/cache.dto.js';
import { acceptedOf, Credentials } from '../../credentials.js';
import type { Logins } from '../../credentials.js';
import type { Datastore } from '../../datastore.entity.js';
import { allowanceOf, limitBytesOf } from '../limits.js';
import { restrictionOf } from '../restrictions.js';
import { Share, tenancyOf } from '../share.entity.js';
import { serving, SharedServer, SURVEY } from '../shared-server.entity.js';
import { Backend } from '../../worker/backend.js';
import type { ReplicaSetRows } from '../../worker/backend.js';
import { ReplicaSetStore } from '../../worker/replica-set.store.js';
import { fill } from './fill.js';
import { findingOf } from './finding.js';

/** The survey notices most drift sooner. Only a login notices a password that a tenant has changed. */
const RECHECK_MS = 5 * MINUTE_MS;
const RETRIES = 4;

@Injectable()
export class SharedBackend extends Backend {
  readonly tier = 'shared';

  constructor(
    private readonly db: Database,
    private readonly ledger: Ledger,
    private readonly admins: SharedAdmins,
    private readonly replicaSets: ReplicaSetStore,
    private readonly credentials: Credentials,
  ) {
    super();
  }

  private get shares() {
    return this.db.unscoped(Share);
  }

  async reconcile(group: ReplicaSetRows, run: Run): Promise<Outcome> {
    const { set, primary: datastore } = group;
    if (!datastore || datastore.deletedAt) return this.tearDown(group);
    if (set.restoreSource?.failure)
      return this.abandon(group, datastore, set.restoreSource.failure, run);
    if (set.restoreSource) return blocked(5 * SECOND_MS, 'It is being restored.');
    const logins = await this.credentials.open(set);
    try {
      return await this.serve(group, datastore, logins, run);
    } catch (error) {
      if (currentContext().signal?.aborted || isDatabaseOutage(error)) throw error;
      const statusReason = messageOf(error);
      if (deservesRetry(error, run, RETRIES)) {
        // Its login has not been seen to work, which is what RUNNING says.
        const status = datastore.status === 'RUNNING' ? 'STARTING' : datastore.status;
        await this.replicaSets.record(run, datastore, { status, statusReason });
        throw error;
      }
      // As a dead letter, it would neither be held to its limits nor expire.
      await this.replicaSets.record(run, datastore, { status: 'FAILED', statusReason });
      return done(RECHECK_MS);
    }
  }

  async export(
    group: ReplicaSetRows,
    _: Snapshot,
    consume: (chunks: AsyncIterable<Buffer>) => Promise<void>,
  ): Promise<ContentDigests> {
    const { admin, tenancy } = await this.placeOf(group);
    return admin.dump(tenancy, consume);
  }

  async load(
    group: ReplicaSetRows,
    _: Snapshot,
    { chunks }: Contents,
    run: Run,
  ): Promise<undefined> {
    const { admin, tenancy, share } = await this.placeOf(group);
    await admin.recreate(tenancy);
    await fill(chunks, (lent) => admin.restore(tenancy, lent));
    await run.write(() => this.shares.update(share.id, { isMade: true }));
  }

  /** The scratch copy is named after the snapshot, so one left by a crash is reused or swept. */
  async verify(
    { id, source }: Snapshot,
    { chunks }: Contents,
    recorded?: ContentDigests,
  ): Promise<string> {
    const { engine, version } = source as Pick<SharedServer, 'engine'> & { version: string };
    const server = await this.db.unscoped(SharedServer).findOne({
      where: { engine, version, isListed: true },
      order: { name: 'ASC' },
    });
    if (!server) throw new Error(`There is no shared server of ${engine} ${version} to try it on.`);
    const admin = this.admins.of(server);
    const scratch = tenancyOf({ id });
    try {
      await admin.recreate(scratch);
      const found = await fill(chunks, (lent) => admin.verifyRestore(scratch, lent));
      return findingOf(found, admin.describe(found), recorded);
    } finally {
      await admin.remove(scratch);
    }
  }

  async measureCache(group: ReplicaSetRows): Promise<CacheStatsDto> {
    const { admin, tenancy } = await this.placeOf(group);
    const usage = (await admin.measure([tenancy])).get(tenancy.name);
    if (usage?.keys === undefined) throw new Error(`${group.set.id} is no cache`);
    return {
      used_memory_bytes: usage.bytes,
      max_memory_bytes: limitBytesOf(group.set),
      connected_clients: usage.connections,
      total_keys: usage.keys,
    };
  }

  async flushCache(group: ReplicaSetRows): Promise<void> {
    const { admin, tenancy, share } = await this.placeOf(group);
    if (!(admin instanceof RedisAdmin)) throw new Error(`${group.set.id} is no cache`);
    await admin.flush(tenancy);
    if (share.access === 'full') await this.ledger.nudge(SURVEY.name, [share.serverId]);
  }

  private async serve(
    group: ReplicaSetRows,
    datastore: Datastore,
    logins: Logins,
    run: Run,
  ): Promise<Outcome> {
    const { admin, tenancy, share, server } = await this.placeOf(group);
    const { access, reason: statusReason } = allowanceOf(group.set, share, server.refusesWrites);
    const settle = (seen: Partial<Datastore>) =>
      this.replicaSets.record(run, datastore, { statusReason, ...seen });

    if (!share.isMade) {
      await admin.recreate(tenancy);
      await run.write(() => this.shares.update(share.id, { isMade: true }));
    }
    if (!(await admin.applyAccess(tenancy, acceptedOf(logins), access))) {
      const loss = `Its data is gone from the shared server ${server.name}. Restore a snapshot.`;
      await settle({ status: 'FAILED', statusReason: loss });
      return done(RECHECK_MS);
    }
    if (access !== share.access) {
      await admin.disconnect(tenancy);
      await run.write(async () => {
        await this.shares.update(share.id, { access });
        // A restriction was an event when it was made.
        if (access !== 'full' || restrictionOf(share, 'no-writes')) return;
        await this.replicaSets.event(datastore, 'restricted', { reason: statusReason });
      });
    }
    if (access === 'closed') {
      await settle({ status: group.set.isStopped ? 'STOPPED' : 'FAILED' });
      return done(RECHECK_MS);
    }
    for (const login of acceptedOf(logins)) await admin.tryLogin(tenancy, login);
    await settle(serving(server));
    const isRotating = await this.replicaSets.rotate(run, group, logins);
    return isRotating ? again(0, 'Its password is being changed.') : done(RECHECK_MS);
  }

  /** What a failed restore has written takes no room while it waits to be deleted. */
  private async abandon(
    group: ReplicaSetRows,
    datastore: Datastore,
    statusReason: string,
    run: Run,
  ) {
    const { admin, tenancy } = await this.placeOf(group);
    await admin.remove(tenancy);
    await this.replicaSets.record(run, datastore, { status: 'FAILED', statusReason });
    return done();
  }

  private async tearDown(group: ReplicaSetRows): Promise<Outcome> {
    const { admin, tenancy, share } = await this.placeOf(group);
    await admin.remove(tenancy);
    return this.replicaSets.dissolve(group, async () => {
      await this.shares.delete(share.id);
      await this.ledger.retire(share.id);
    });
  }

  private async placeOf({ set }: ReplicaSetRows) {
    const share = await this.shares.findOneByOrFail({ setId: set.id });
    const server = await this.db.unscoped(SharedServer).findOneByOrFail({ id: share.serverId });
    return { share, server, admin: this.admins.of(server), tenancy: tenancyOf(share) };
  }
}
