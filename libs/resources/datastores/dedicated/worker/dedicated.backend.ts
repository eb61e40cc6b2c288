import { Injectable } from '@nestjs/common';
import { DatabaseServers, nameOf } from '#drivers';
import { ApiError, messageOf, onHost, Outage } from '#platform';
import type { Outcome, Run } from '#reconcile';
import { KnownHosts } from '#resources/hosts';
import { Snapshot } from '#resources/snapshots';
import type { ContentDigests, Contents } from '#resources/snapshots';
import type { CacheStatsDto } from '../../caches/cache.dto.js';
import { Backend } from '../../worker/backend.js';
import type { ReplicaSetRows } from '../../worker/backend.js';
import { ServerBackups } from './backups/server-backups.js';
import { ServerRestores } from './backups/server-restores.js';
import { WalArchive } from './backups/wal-archive.js';
import { DedicatedSetReconciler } from './dedicated-set.reconciler.js';
import { OWNERS } from './endpoints/endpoint-addresses.js';
import { onHostOf } from './set-context.js';

@Injectable()
export class DedicatedBackend extends Backend {
  readonly tier = 'dedicated';
  constructor(
    private readonly reconciler: DedicatedSetReconciler,
    private readonly backups: ServerBackups,
    private readonly restores: ServerRestores,
    private readonly wal: WalArchive,
    private readonly servers: DatabaseServers,
    private readonly hosts: KnownHosts,
  ) {
    super();
  }

  reconcile(rows: ReplicaSetRows, run: Run): Promise<Outcome> {
    return this.reconciler.reconcile(rows, run);
  }

  export(
    rows: ReplicaSetRows,
    snapshot: Snapshot,
    consume: (chunks: AsyncIterable<Buffer>) => Promise<void>,
    run: Run,
  ) {
    return onHostOf(rows.primary ?? rows.set, () =>
      this.backups.export(rows, snapshot, consume, run),
    );
  }

  restore(rows: ReplicaSetRows, snapshot: Snapshot, contents: Contents, run: Run) {
    return onHostOf(rows.primary ?? rows.set, () =>
      this.restores.restore(rows, snapshot, contents, run),
    );
  }

  verify(snapshot: Snapshot, contents: Contents, recorded?: ContentDigests) {
    return onHost(this.hosts.anyId(), () => this.restores.verify(snapshot, contents, recorded));
  }

  override async archiveWal(rows: ReplicaSetRows, run: Run): Promise<number | undefined> {
    return rows.primary && onHostOf(rows.primary, () => this.wal.reconcile(rows, run));
  }

  async cacheStats(rows: ReplicaSetRows): Promise<CacheStatsDto> {
    const info = await this.runCacheCommand(rows, 'measure');
    const keyCounts = Object.entries(info).filter(([name]) => /^db\d+$/.test(name));
    return {
      used_memory_bytes: Number(info.used_memory),
      max_memory_bytes: Number(info.maxmemory),
      connected_clients: Number(info.clients),
      total_keys: keyCounts.reduce((sum, [, count]) => sum + Number(count), 0),
    };
  }

  async flushCache(rows: ReplicaSetRows): Promise<void> {
    await this.runCacheCommand(rows, 'flush');
  }

  private async runCacheCommand({ primary }: ReplicaSetRows, command: string) {
    if (!primary) throw new ApiError('CONFLICT', 'The cache has been deleted.');
    try {
      return await onHostOf(primary, () =>
        this.servers.command(nameOf(OWNERS.server(primary)), command),
      );
    } catch (error) {
      if (error instanceof Outage) throw error;
      throw new ApiError('CONFLICT', messageOf(error));
    }
  }
}
