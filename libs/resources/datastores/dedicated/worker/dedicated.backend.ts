import { Injectable } from '@nestjs/common';
import { DatabaseServers, nameOf } from '#drivers';
import { ApiError, messageOf, onHost, Outage } from '#platform';
import type { Outcome, Run } from '#reconcile';
import { KnownHosts } from '#resources/hosts';
import type { CacheStatsDto } from '../../caches/cache.dto.js';
import { Backend } from '../../worker/backend.js';
import type { ReplicaSetRows } from '../../worker/backend.js';
import { ServerBackups } from './backups/server-backups.js';
import { OWNERS } from './endpoints/endpoint-addresses.js';
import { onHostOf } from './set-context.js';
import { DedicatedSetReconciler } from './dedicated-set.reconciler.js';
import { WalArchive } from './backups/wal-archive.js';

@Injectable()
export class DedicatedBackend extends Backend {
  readonly tier = 'dedicated';
  readonly export: Backend['export'];
  readonly load: Backend['load'];
  readonly verify: Backend['verify'];

  constructor(
    backups: ServerBackups,
    hosts: KnownHosts,
    private readonly reconciler: DedicatedSetReconciler,
    private readonly wal: WalArchive,
    private readonly servers: DatabaseServers,
  ) {
    super();
    this.export = (group, ...rest) =>
      onHostOf(group.primary ?? group.set, () => backups.export(group, ...rest));
    this.load = (group, ...rest) =>
      onHostOf(group.primary ?? group.set, () => backups.load(group, ...rest));
    this.verify = (...order) => onHost(hosts.anyId(), () => backups.verify(...order));
  }

  reconcile(group: ReplicaSetRows, run: Run): Promise<Outcome> {
    return this.reconciler.reconcile(group, run);
  }

  override async archive(group: ReplicaSetRows, run: Run): Promise<number | undefined> {
    return group.primary && onHostOf(group.primary, () => this.wal.keep(group, run));
  }

  async measureCache(group: ReplicaSetRows): Promise<CacheStatsDto> {
    const facts = await this.askCache(group, 'measure');
    const keyCounts = Object.entries(facts).filter(([name]) => /^db\d+$/.test(name));
    return {
      used_memory_bytes: Number(facts.used_memory),
      max_memory_bytes: Number(facts.maxmemory),
      connected_clients: Number(facts.clients),
      total_keys: keyCounts.reduce((sum, [, count]) => sum + Number(count), 0),
    };
  }

  async flushCache(group: ReplicaSetRows): Promise<void> {
    await this.askCache(group, 'flush');
  }

  private async askCache({ primary }: ReplicaSetRows, command: string) {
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
