import type { Reading } from '#drivers';
import { quote, SECOND_MS } from '#platform';
import { hasCurrentData } from '../../datastore.entity.js';
import type { Datastore } from '../../datastore.entity.js';
import type { Handover, ReplicaSet } from '../../replica-set.entity.js';
import { lossMsOf } from './trail.js';

const MAX_LOSS_MS = 5 * SECOND_MS;

/** A replica, and what it said after its primary was fenced, if it answered. */
export interface Candidate {
  datastore: Datastore;
  reading?: Reading;
}

export type Succession =
  /** `diverged` may hold what the heir lacks, and must be copied anew. */
  { heir: Candidate; diverged: Datastore[] } | { refusal: string };

/** Who takes over from a primary that is lost. */
export function succeed(set: ReplicaSet, handover: Handover, replicas: Candidate[]): Succession {
  const positionOf = ({ reading }: Candidate) => reading?.received ?? Infinity;
  const [best] = replicas
    .filter(
      ({ datastore, reading }) => reading && datastore.id === (handover.targetId ?? datastore.id),
    )
    .sort((one, other) => positionOf(other) - positionOf(one));
  if (!best) return { refusal: 'No replica that could take over is answering.' };

  const refusal = handover.targetId ? undefined : riskOf(set, best, replicas);
  if (refusal) return { refusal };
  const diverged = replicas.filter(
    (it) => !it.datastore.leavingFor && positionOf(it) > positionOf(best),
  );
  return { heir: best, diverged: diverged.map(({ datastore }) => datastore) };
}

function riskOf(set: ReplicaSet, best: Candidate, replicas: Candidate[]): string | undefined {
  if (best.datastore.leavingFor) return 'The most advanced replica is being promoted away.';
  if (set.isSynchronous && set.synchrony !== 'off') {
    if (!set.isCovered) return 'No replica has been seen to catch up since the set last changed.';
    const unsure = replicas.find(
      ({ datastore, reading }) => hasCurrentData(datastore) && reading?.isInDoubt !== false,
    );
    return unsure && `${quote(unsure.datastore.name)} is unwell, and may alone hold a commit.`;
  }
  const lostAtMs = set.silentSince?.getTime() ?? Infinity;
  const lossMs = lossMsOf(set.lagSamples, best.reading?.received ?? 0, lostAtMs);
  return lossMs > MAX_LOSS_MS
    ? `No replica is known to be within ${MAX_LOSS_MS / SECOND_MS} s of it.`
    : undefined;
}
