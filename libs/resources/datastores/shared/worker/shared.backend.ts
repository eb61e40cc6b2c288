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
import { again, blocked, shouldRetry, done, Ledger } from '#reconcile';
import type { Outcome, Run } from '#reconcile';
import type { ContentDigests, Contents, Snapshot } from '#resources/snapshots';
import type { CacheStatsDto } from '../../caches/cache.dto.js';
import { acceptedLoginsOf, Credentials } from '../../connections/credentials.js';
import type { Logins } from '../../connections/credentials.js';
import type { Datastore } from '../../datastore.entity.js';
import { Backend } from '../../worker/backend.js';
import type { ReplicaSetRows } from '../../worker/backend.js';
import { PasswordRotation } from '../../worker/password-rotation.js';
import { ReplicaSetStore } from '../../worker/replica-set.store.js';
import { restrictionOf } from '../restrictions.js';
import { allowedAccessOf, limitBytesOf } from '../share-limits.js';
import { accountOf, Share } from '../share.entity.js';
import { runningOn, SHARE_SCAN, SharedServer } from '../shared-server.entity.js';
import { compareDigests } from './compare-digests.js';
import { streamSnapshotTo } from './stream-snapshot.js';

/**
 * The scan of shares notices most drift sooner. Only a login notices a password that a tenant has
 * changed.
 */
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
    private readonly rotation: PasswordRotation,
  ) {
    super();
  }

  private get shares() {
    return this.db.unscoped(Share);
  }

  async reconcile(rows: ReplicaSetRows, run: Run): Promise<Outcome> {
    const { set, primary: datastore } = rows;
    if (!datastore || datastore.deletedAt) return this.tearDown(rows);
    if (set.restoreSource?.failure)
      return this.failRestore(rows, datastore, set.restoreSource.failure, run);
    if (set.restoreSource) return blocked(5 * SECOND_MS, 'It is being restored.');
    const logins = await this.credentials.open(set);
    try {
      return await this.serve(rows, datastore, logins, run);
    } catch (error) {
      if (currentContext().signal?.aborted || isDatabaseOutage(error)) throw error;
      const statusReason = messageOf(error);
      if (shouldRetry(error, run, RETRIES)) {
        // RUNNING means that the login works, and that has not been seen.
        const status = datastore.status === 'RUNNING' ? 'STARTING' : datastore.status;
        await this.replicaSets.updateMember(run, datastore, { status, statusReason });
        throw error;
      }
      // Work that is given up would no longer enforce the share's limits or its expiry.
      await this.replicaSets.updateMember(run, datastore, { status: 'FAILED', statusReason });
      return done(RECHECK_MS);
    }
  }

  async export(
    rows: ReplicaSetRows,
    _: Snapshot,
    consume: (chunks: AsyncIterable<Buffer>) => Promise<void>,
  ): Promise<ContentDigests> {
    const { admin, account } = await this.shareOf(rows);
    return admin.dump(account, consume);
  }

  async restore(
    rows: ReplicaSetRows,
    _: Snapshot,
    { chunks }: Contents,
    run: Run,
  ): Promise<undefined> {
    const { admin, account, share } = await this.shareOf(rows);
    await admin.recreate(account);
    await streamSnapshotTo(chunks, (stream) => admin.restore(account, stream));
    await run.write(() => this.shares.update(share.id, { isProvisioned: true }));
  }

  /**
   * The temporary copy is named after the snapshot, so one that a crash leaves is reused or
   * removed.
   */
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
    const scratch = accountOf({ id });
    try {
      await admin.recreate(scratch);
      const restored = await streamSnapshotTo(chunks, (stream) =>
        admin.verifyRestore(scratch, stream),
      );
      return compareDigests(restored, admin.describe(restored), recorded);
    } finally {
      await admin.remove(scratch);
    }
  }

  async cacheStats(rows: ReplicaSetRows): Promise<CacheStatsDto> {
    const { admin, account } = await this.shareOf(rows);
    const usage = (await admin.measure([account])).get(account.name);
    if (usage?.keys === undefined || usage.connections === undefined)
      throw new Error(`${rows.set.id} is no cache`);
    return {
      used_memory_bytes: usage.bytes,
      max_memory_bytes: limitBytesOf(rows.set),
      connected_clients: usage.connections,
      total_keys: usage.keys,
    };
  }

  async flushCache(rows: ReplicaSetRows): Promise<void> {
    const { admin, account, share } = await this.shareOf(rows);
    if (!(admin instanceof RedisAdmin)) throw new Error(`${rows.set.id} is no cache`);
    await admin.flush(account);
    if (share.access === 'full') await this.ledger.nudge(SHARE_SCAN.name, [share.serverId]);
  }

  private async serve(
    rows: ReplicaSetRows,
    datastore: Datastore,
    logins: Logins,
    run: Run,
  ): Promise<Outcome> {
    const { admin, account, share, server } = await this.shareOf(rows);
    const { access, reason: statusReason } = allowedAccessOf(rows.set, share, server.refusesWrites);
    const recordStatus = (observed: Partial<Datastore>) =>
      this.replicaSets.updateMember(run, datastore, { statusReason, ...observed });

    if (!share.isProvisioned) {
      await admin.recreate(account);
      await run.write(() => this.shares.update(share.id, { isProvisioned: true }));
    }
    if (!(await admin.applyAccess(account, acceptedLoginsOf(logins), access))) {
      const loss = `Its data is gone from the shared server ${server.name}. Restore a snapshot.`;
      await recordStatus({ status: 'FAILED', statusReason: loss });
      return done(RECHECK_MS);
    }
    if (access !== share.access) {
      await admin.disconnect(account);
      await run.write(async () => {
        await this.shares.update(share.id, { access });
        // A restriction already had its event when it was added.
        if (access !== 'full' || restrictionOf(share, 'no-writes')) return;
        await this.replicaSets.recordEvent(datastore, 'restricted', {
          reason: statusReason,
          restriction: 'no-writes',
        });
      });
    }
    if (access === 'closed') {
      await recordStatus({ status: rows.set.isStopped ? 'STOPPED' : 'FAILED' });
      return done(RECHECK_MS);
    }
    for (const login of acceptedLoginsOf(logins)) await admin.tryLogin(account, login);
    await recordStatus(runningOn(server));
    const isRotating = await this.rotation.advance(run, rows, logins);
    return isRotating ? again(0, 'Its password is being changed.') : done(RECHECK_MS);
  }

  /**
   * Frees the space that a failed restore has used, since the datastore may not be deleted soon.
   */
  private async failRestore(
    rows: ReplicaSetRows,
    datastore: Datastore,
    statusReason: string,
    run: Run,
  ) {
    const { admin, account } = await this.shareOf(rows);
    await admin.remove(account);
    await this.replicaSets.updateMember(run, datastore, { status: 'FAILED', statusReason });
    return done();
  }

  private async tearDown(rows: ReplicaSetRows): Promise<Outcome> {
    const { admin, account, share } = await this.shareOf(rows);
    await admin.remove(account);
    return this.replicaSets.dropSet(rows, async () => {
      await this.shares.delete(share.id);
      await this.ledger.recordDeleted(share.id);
    });
  }

  private async shareOf({ set }: ReplicaSetRows) {
    const share = await this.shares.findOneByOrFail({ setId: set.id });
    const server = await this.db.unscoped(SharedServer).findOneByOrFail({ id: share.serverId });
    return { share, server, admin: this.admins.of(server), account: accountOf(share) };
  }
}
