import { Injectable } from '@nestjs/common';
import { DiscoveryService } from '@nestjs/core';
import { ApiError, SECOND_MS } from '#platform';
import { RpcServer, blocked, failed, providersOf } from '#reconcile';
import type { Run } from '#reconcile';
import { SnapshotRecords } from '#resources/snapshots';
import type { Exported, Snapshot } from '#resources/snapshots';
import { FLUSH_CACHE, MEASURE_CACHE } from '../caches/cache.dto.js';
import { Backend } from './backend.js';
import type { ReplicaSetRows } from './backend.js';
import { ReplicaSetStore } from './replica-set.store.js';

/** Finds a tier's backend, and passes on to it what the api and the snapshots' worker ask. */
@Injectable()
export class Backends {
  private found?: Backend[];

  constructor(
    rpcServer: RpcServer,
    private readonly snapshots: SnapshotRecords,
    private readonly discovery: DiscoveryService,
    private readonly replicaSets: ReplicaSetStore,
  ) {
    rpcServer.serve(MEASURE_CACHE, ({ setId }) =>
      this.ask(setId, (it, group) => it.measureCache(group)),
    );
    rpcServer.serve(FLUSH_CACHE, async ({ setId }) => {
      await this.ask(setId, (it, group) => it.flushCache(group));
      return undefined;
    });

    snapshots.exportDatabase = (...order) => this.export(...order);
    snapshots.onAvailable = (snapshot) => replicaSets.recordBackup(snapshot);
  }

  of(tier: string): Backend {
    this.found ??= providersOf(this.discovery, Backend);
    const backend = this.found.find((it) => it.tier === tier);
    if (!backend) throw new Error(`This worker has no backend for the ${tier} tier`);
    return backend;
  }

  private async export(
    snapshot: Snapshot,
    run: Run,
    consume: (chunks: AsyncIterable<Buffer>) => Promise<void>,
  ): Promise<Exported> {
    const group = await this.replicaSets.find(snapshot.sourceId ?? '');
    if (!group?.primary || group.primary.isDeleted)
      return { hitch: failed('Its source has been deleted.') };
    const { set, primary } = group;
    if (set.isStopped || primary.status === 'FAILED') {
      return { hitch: failed(`Its ${set.kind} is ${set.isStopped ? 'stopped' : 'FAILED'}.`) };
    }
    if (primary.status !== 'RUNNING' || set.handover) {
      return { hitch: blocked(SECOND_MS / 2, `Waiting for its ${set.kind} to run.`) };
    }
    const { id, source } = snapshot;
    if (
      source?.archiveGeneration !== undefined &&
      source.archiveGeneration !== set.archiveGeneration
    ) {
      await run.write(() =>
        this.snapshots.note(id, {
          source: { ...source, archiveGeneration: set.archiveGeneration },
        }),
      );
    }
    return { digests: await this.of(set.tier).export(group, snapshot, consume) };
  }

  private async ask<T>(
    setId: string,
    question: (backend: Backend, group: ReplicaSetRows) => Promise<T>,
  ) {
    const group = await this.replicaSets.find(setId);
    if (!group?.primary) throw new ApiError('CONFLICT', 'The cache has been deleted.');
    return question(this.of(group.set.tier), group);
  }
}
