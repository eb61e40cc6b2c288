// From the problems that are seen in each round to the alerts that open and end. All of it is pure.
import { MINUTE_MS } from '#platform';
import type { AlertRule, Problem } from '#resources/model';
import type { Alert } from '../alert.entity.js';
import type { Scope } from '../scope.js';

/** These are ways to say that one resource is unwell, so they share an alert. The most exact is last. */
const HEALTH_RULES: AlertRule[] = ['degraded', 'failed', 'crash_loop', 'rollout_halted'];
/** For this long after a host went away, it is taken to explain its tenants' other problems. */
const HOST_RECOVERY_MS = 3 * MINUTE_MS;

/** What the leader remembers of a problem. A new leader begins again, which only delays an alert. */
export interface Track {
  /** The worst that was seen for certain lately, since a crash loop looks different at each look. */
  worst?: Problem;
  worstSeenMs: number;
  subjectId: string;
  firstSeenMs: number;
  /** Since when no other problem has explained it. */
  unexplainedSinceMs: number;
  lastSeenMs: number;
}

export interface Round {
  problems: Problem[];
  /** False if some problems could not be read. Then nothing ends. */
  isComplete: boolean;
  open: Alert[];
  isDisabled: (scope: Scope, rule: AlertRule) => boolean;
  /** How long a problem must last before its alert opens, and be gone before that ends. */
  holdMs: number;
  nowMs: number;
}

export type Change =
  | { is: 'opened'; key: string; problem: Problem }
  | { is: 'worsened'; alert: Alert; problem: Problem }
  | { is: 'resolved' | 'silenced'; alert: Alert };

const isAboutHealth = ({ rule }: Problem) => HEALTH_RULES.includes(rule);

const keyOf = (problem: Problem): string =>
  [
    problem.subject.tenantId,
    problem.subject.id,
    isAboutHealth(problem) ? 'health' : problem.rule,
  ].join(' ');

const rankOf = ({ isDown, rule }: Problem) =>
  (isDown ? HEALTH_RULES.length : 0) + HEALTH_RULES.indexOf(rule);

const isWorse = ({ isDown, rule }: Problem, alert: Alert) =>
  !alert.isDown && (isDown === true || (rule === 'rollout_halted' && alert.rule !== rule));

function tracksAfter(before: Map<string, Track>, round: Round): Map<string, Track> {
  const { problems, open, isComplete, holdMs, nowMs } = round;
  const fresh = (subjectId: string): Track => ({
    subjectId,
    worstSeenMs: nowMs,
    firstSeenMs: nowMs,
    unexplainedSinceMs: nowMs,
    lastSeenMs: nowMs,
  });
  const tracks = new Map<string, Track>();
  for (const [key, track] of before) {
    if (!isComplete) tracks.set(key, { ...track, lastSeenMs: nowMs });
    else if (nowMs - track.lastSeenMs < holdMs) tracks.set(key, { ...track });
  }
  for (const { key, subjectId } of open) {
    const track = before.get(key);
    if (!tracks.has(key)) tracks.set(key, track ? { ...track } : fresh(subjectId));
  }
  for (const problem of problems) {
    const key = keyOf(problem);
    if (problem.isUncertain && !tracks.has(key)) continue;
    const track = tracks.get(key) ?? fresh(problem.subject.id);
    const recent = nowMs - track.worstSeenMs < holdMs ? track.worst : undefined;
    const isWorst = !problem.isUncertain && (!recent || rankOf(problem) >= rankOf(recent));
    const worst = isWorst && { worst: problem, worstSeenMs: nowMs };
    tracks.set(key, { ...track, ...worst, lastSeenMs: nowMs });
  }
  return tracks;
}

/**
 * Returns a test of whether another problem explains one. A resource that still serves explains no
 * other's outage, so that a long-standing warning hides nothing worse.
 */
function explainerOf(causes: Track[], nowMs: number): (problem: Problem) => boolean {
  const bySubject = new Map<string | null, boolean>();
  const byEffect = new Map<string | null, boolean>();
  const recovering = new Set<Scope>();
  const note = (map: typeof bySubject, id: string | null, { isDown = false }: Problem) =>
    map.set(id, isDown || map.get(id) === true);
  for (const { worst, firstSeenMs } of causes) {
    if (!worst || !(isAboutHealth(worst) || worst.rule === 'host_lost')) continue;
    note(bySubject, worst.subject.id, worst);
    for (const id of worst.effectIds ?? []) note(byEffect, id, worst);
    const isRecent = nowMs - firstSeenMs < HOST_RECOVERY_MS;
    if (worst.rule === 'host_lost' && isRecent) recovering.add(worst.subject.tenantId);
  }
  return (problem) => {
    const { subject, rule, causeIds = [], isDown } = problem;
    const mayFollowHost = isAboutHealth(problem) || rule === 'server_errors';
    if (mayFollowHost && recovering.has(subject.tenantId)) return true;
    const areCausesDown = causeIds.map((id) => bySubject.get(id));
    if (isAboutHealth(problem)) areCausesDown.push(byEffect.get(subject.id));
    return areCausesDown.some(
      (isCauseDown) => isCauseDown === true || (isCauseDown === false && !isDown),
    );
  };
}

export function review(before: Map<string, Track>, round: Round) {
  const { problems, open, isDisabled, holdMs, nowMs } = round;
  const tracks = tracksAfter(before, round);
  const alerts = new Map(open.map((alert) => [alert.key, alert]));
  const certain = new Map(problems.filter((it) => !it.isUncertain).map((it) => [keyOf(it), it]));
  const causes = [...tracks].filter(([key]) => certain.has(key) || alerts.has(key));
  const isExplained = explainerOf(
    causes.map(([, track]) => track),
    nowMs,
  );

  const changes: Change[] = [];
  for (const [key, track] of tracks) {
    const alert = alerts.get(key);
    const seen = certain.get(key);
    const problem = track.worst;
    if (seen && isExplained({ ...seen, isDown: problem?.isDown })) track.unexplainedSinceMs = nowMs;
    const isDue =
      seen &&
      problem &&
      nowMs - track.unexplainedSinceMs >= holdMs &&
      !isDisabled(problem.subject.tenantId, problem.rule);

    if (!alert) {
      if (isDue) changes.push({ is: 'opened', key, problem });
    } else if (isDisabled(alert.tenantId, alert.rule)) changes.push({ is: 'silenced', alert });
    else if (nowMs - track.lastSeenMs >= holdMs) changes.push({ is: 'resolved', alert });
    else if (isDue && isWorse(seen, alert)) changes.push({ is: 'worsened', alert, problem });
  }
  return { tracks, changes };
}
