import type { ServerStatus } from '#drivers';
import { quote, SECOND_MS } from '#platform';
import { Datastore, hasCurrentData } from '../../../datastore.entity.js';
import { MAX_FAILOVER_LOSS_MS, ReplicaSet } from '../../../replica-set.entity.js';
import { lossMsOf } from './lag-samples.js';

/** A replica, and what it reported after the primary was fenced, if it answered. */
export interface Candidate {
  datastore: Datastore;
  reading?: ServerStatus;
}

export type ElectionFacts = Pick<
  ReplicaSet,
  'isSynchronous' | 'syncState' | 'isFailoverLossless' | 'lagSamples' | 'primaryMissedAt'
>;

type Election = { candidate: Candidate; diverged: Datastore[] } | { refusal: string };

/** A replica that did not answer may be ahead of all the others. */
const positionOf = ({ reading }: Candidate) => reading?.received ?? Infinity;

/** @param targetId is a user's choice, which is taken whatever it loses. */
export function chooseCandidate(
  set: ElectionFacts,
  replicas: Candidate[],
  targetId?: string,
): Election {
  const [best] = replicas
    .filter(({ datastore, reading }) => reading && (!targetId || datastore.id === targetId))
    .sort((one, other) => positionOf(other) - positionOf(one));
  if (!best) return { refusal: 'No replica that could take over is answering.' };

  const refusal = targetId ? undefined : riskOfLoss(set, best, replicas);
  if (refusal) return { refusal };
  const diverged = replicas
    .filter(
      (replica) => !replica.datastore.promotedToSetId && positionOf(replica) > positionOf(best),
    )
    .map(({ datastore }) => datastore);
  return { candidate: best, diverged };
}

function riskOfLoss(
  set: ElectionFacts,
  best: Candidate,
  replicas: Candidate[],
): string | undefined {
  if (best.datastore.promotedToSetId) return 'The most advanced replica is being promoted away.';
  if (set.isSynchronous && set.syncState !== 'off') {
    if (!set.isFailoverLossless)
      return 'No replica has been seen to catch up since the set last changed.';
    const unsure = replicas.find(
      ({ datastore, reading }) =>
        hasCurrentData(datastore) && (!reading || reading.isPositionUncertain),
    );
    return unsure && `${quote(unsure.datastore.name)} is not healthy, and may alone hold a commit.`;
  }
  const lostAtMs = set.primaryMissedAt?.getTime() ?? Infinity;
  if (lossMsOf(set.lagSamples, positionOf(best), lostAtMs) <= MAX_FAILOVER_LOSS_MS)
    return undefined;
  return `No replica is known to be within ${MAX_FAILOVER_LOSS_MS / SECOND_MS} s of it.`;
}
