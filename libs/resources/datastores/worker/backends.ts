import { Injectable } from '@nestjs/common';
import { DiscoveryService } from '@nestjs/core';
import { ApiError, Handles, providersOf, SECOND_MS } from '#platform';
import { blocked, failed, Serves } from '#reconcile';
import type { InputOf, Run } from '#reconcile';
import { EXPORT_DATABASE, SnapshotRecords } from '#resources/snapshots';
import type { Exported, Snapshot } from '#resources/snapshots';
import { FLUSH_CACHE, MEASURE_CACHE } from '../caches/cache.dto.js';
import { isChoosingPrimary } from '../replica-set.entity.js';
import { Backend } from './backend.js';
import type { ReplicaSetRows } from './backend.js';
import { ReplicaSetStore } from './replica-set.store.js';

/** Finds a tier's backend, and passes on to it what the api and the snapshots' worker ask. */
@Injectable()
export class Backends {
  private found?: Backend[];

  constructor(
    private readonly snapshots: SnapshotRecords,
    private readonly discovery: DiscoveryService,
    private readonly replicaSets: ReplicaSetStore,
  ) {}

  @Serves(MEASURE_CACHE)
  measureCache({ setId }: InputOf<typeof MEASURE_CACHE>) {
    return this.ask(setId, (backend, group) => backend.measureCache(group));
  }

  @Serves(FLUSH_CACHE)
  async flushCache({ setId }: InputOf<typeof FLUSH_CACHE>): Promise<undefined> {
    await this.ask(setId, (backend, group) => backend.flushCache(group));
  }

  of(tier: string): Backend {
    this.found ??= providersOf(this.discovery, Backend);
    const backend = this.found.find((it) => it.tier === tier);
    if (!backend) throw new Error(`This worker has no backend for the ${tier} tier`);
    return backend;
  }

  @Handles(EXPORT_DATABASE)
  async export(
    snapshot: Snapshot,
    run: Run,
    consume: (chunks: AsyncIterable<Buffer>) => Promise<void>,
  ): Promise<Exported> {
    const group = await this.replicaSets.find(snapshot.sourceId ?? '');
    if (!group?.primary || group.primary.deletedAt)
      return { hitch: failed('Its source has been deleted.') };
    const { set, primary } = group;
    if (set.isStopped || primary.status === 'FAILED') {
      return { hitch: failed(`Its ${set.kind} is ${set.isStopped ? 'stopped' : 'FAILED'}.`) };
    }
    if (primary.status !== 'RUNNING' || isChoosingPrimary(set)) {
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
