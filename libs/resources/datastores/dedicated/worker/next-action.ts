import { SECOND_MS } from '#platform';
import { again, blocked, done } from '#reconcile';
import type { Outcome } from '#reconcile';
import { isChoosingPrimary, isPausedForUpgrade } from '../../replica-set.entity.js';
import { notReadyMsOf, RETRY_FAILED_MS } from './members/member-status.js';
import { hostOf } from './set-context.js';
import type { SetContext, Unfinished } from './set-context.js';
import { isSteady } from './watch/steady-state.js';

// What a run on a dedicated replica set does, and when the next is due. All of it is pure.

/**
 * For a set that is not steady, and so is not watched by the leader. With replicas, looks are frequent
 * enough to know how far behind they are when the primary is lost.
 */
export const RECHECK_MS = { replicated: 2 * SECOND_MS, alone: 7 * SECOND_MS };
/** Something that has been unfinished for a while is looked at less often. */
const RETRY = { quickMs: 50, quickForMs: 5 * SECOND_MS, slowMs: SECOND_MS };
const MIN_REST_MS = 100;

export type Action =
  | 'awaitCapacity'
  | 'discoverPrimary'
  | 'awaitRestore'
  | 'pauseForUpgrade'
  | 'stop'
  | 'awaitVpc'
  /** Takes a failover or a switchover a step on. */
  | 'changePrimary'
  | 'primaryHostAway'
  | 'moveProxy'
  | 'proxyHostAway'
  /** Keeps the primary serving, and the replicas streaming. */
  | 'serve';

export function nextAction(context: SetContext): Action {
  const { set, primary, network } = context;
  if (primary.awaitsCapacity) return 'awaitCapacity';
  if (set.isPrimaryUnknown) return 'discoverPrimary';
  if (set.restoreSource) return 'awaitRestore';
  if (isPausedForUpgrade(set)) return 'pauseForUpgrade';
  if (set.isStopped || primary.deletedAt) return 'stop';
  if (network.status !== 'active') return 'awaitVpc';
  if (isChoosingPrimary(set)) return 'changePrimary';
  if (hostOf(context, primary).isAway) return 'primaryHostAway';
  if (mustMoveProxy(context)) return 'moveProxy';
  if (hostOf(context, set).isAway) return 'proxyHostAway';
  return set.primaryChange ? 'changePrimary' : 'serve';
}

export const isMeantToServe = (action: Action): boolean =>
  ['changePrimary', 'primaryHostAway', 'moveProxy', 'proxyHostAway', 'serve'].includes(action);

/** A move cuts its clients off, so it moves only from a host that is leaving, or before it has any. */
function mustMoveProxy(context: SetContext): boolean {
  const { set, primary } = context;
  if (primary.hostId === set.hostId || hostOf(context, primary).isLeaving) return false;
  return hostOf(context, set).isLeaving || primary.servedDataGeneration === null;
}

export function outcomeOf(context: SetContext, [reason]: Unfinished, nowMs: number): Outcome {
  const { set, members, hosts, startedMs } = context;
  if (reason) {
    const isSlow =
      members.some((member) => notReadyMsOf(member, nowMs) > RETRY.quickForMs) ||
      set.additionsError !== null ||
      [...hosts.values()].some(({ isAway, isLost }) => isAway && !isLost);
    const afterMs = isSlow ? RETRY.slowMs : RETRY.quickMs;
    // A member that is not running has a deadline of its own, which allows for its size.
    const isForMember = members.some(({ status }) => status !== 'RUNNING' && status !== 'STOPPED');
    return isForMember ? blocked(afterMs, reason) : again(afterMs, reason);
  }
  const mayHaveToMove = [...hosts.values()].some(({ isAway, isLeaving }) => isAway || isLeaving);
  if (set.isStopped) return done();
  if (isSteady(context) && !mayHaveToMove) {
    const renewAtMs = set.hasTls ? set.certificate?.renewAtMs : undefined;
    return done(renewAtMs && Math.max(renewAtMs - nowMs, 0));
  }
  if (members.length > 1) {
    // Counted from this run's start, or on a slow host the samples would be too far apart to trust.
    return done(Math.max(startedMs + RECHECK_MS.replicated - nowMs, MIN_REST_MS));
  }
  return done(members[0]?.status === 'FAILED' ? RETRY_FAILED_MS : RECHECK_MS.alone);
}
