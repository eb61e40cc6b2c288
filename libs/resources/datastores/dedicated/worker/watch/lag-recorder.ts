import { Injectable } from '@nestjs/common';
import type { ServerStatus } from '#drivers';
import { databaseNow } from '#platform';
import type { Term } from '#reconcile';
import { Confirmations } from '#resources/model';
import { ReplicaSet } from '../../../replica-set.entity.js';
import type { LagSample } from '../../../replica-set.entity.js';
import type { ReplicaSetRows } from '../../../worker/backend.js';
import { ReplicaSetStore } from '../../../worker/replica-set.store.js';
import { addSample, lagMsOf, pruneSamples } from '../failover/lag-samples.js';

/** Records where a steady set's log ends, and how far its replicas have applied it. */
@Injectable()
export class LagRecorder {
  constructor(
    private readonly replicaSets: ReplicaSetStore,
    private readonly confirmations: Confirmations,
  ) {}

  /** @param statuses are by member's id, and none is older than `atMs`. */
  async record(
    rows: ReplicaSetRows,
    statuses: Map<string, ServerStatus>,
    atMs: number,
    term: Term,
  ) {
    const { set, members } = rows;
    const positionOf = (id: string) => statuses.get(id)?.applied ?? 0;
    const end = positionOf(set.primaryId);
    const replicas = members.filter(({ id }) => id !== set.primaryId);
    const isIdle =
      set.lagSamples.at(-1)?.position === end &&
      replicas.every(
        ({ id, appliedPosition, lagMs }) =>
          appliedPosition === positionOf(id) && positionOf(id) >= end && lagMs === 0,
      );
    if (isIdle) {
      const confirmedAt = new Date(atMs);
      return this.confirmations.record({ resourceId: set.primaryId, confirmedAt, counter: end });
    }

    const slowest = Math.min(...replicas.map(({ id }) => positionOf(id)));
    const samples = addSample(pruneSamples(await this.samplesOf(set), slowest), end, atMs);
    const nowMs = databaseNow().getTime();
    const progress = replicas.map(({ id }) => ({
      id,
      appliedPosition: positionOf(id),
      lagMs: lagMsOf(samples, positionOf(id), nowMs),
    }));
    await term.write(() => this.replicaSets.recordLag(set, samples, progress));
  }

  /** An idle set's row is not rewritten, so its last sample lasts until its latest confirmation. */
  async samplesOf({ primaryId, lagSamples }: ReplicaSet): Promise<LagSample[]> {
    const last = lagSamples.at(-1);
    const confirmation = last && (await this.confirmations.find(primaryId));
    if (!confirmation || confirmation.counter !== last.position) return lagSamples;
    const lastMs = Math.max(last.lastMs, confirmation.confirmedAt.getTime());
    return addSample(lagSamples, last.position, lastMs);
  }
}
