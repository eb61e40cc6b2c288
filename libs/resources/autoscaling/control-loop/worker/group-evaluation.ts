import { presentMetric } from '#resources/scaling-groups';
import type { Cause, ScalingRationale } from '#resources/scaling-groups';
import type { Condition, GroupDecision } from '#scaling';
import { MANIFEST_RECOMMENDER_ID } from '../../manifests/autoscaler.entity.js';
import { AutoscalerState } from '../autoscaler-state.entity.js';
import type { ScaleTarget } from './scale-target.js';

/** The result of one autoscaler pass for one group. */
export interface GroupEvaluation {
  target: ScaleTarget;
  decision: GroupDecision;
  /** The conditions beside those of the manifest's recommendation. */
  conditions: Condition[];
  /** The group's total of each metric, by the metric's `keyOf`. */
  load: Map<string, number>;
  nowMs: number;
}

const FLOOR_CAUSES: Partial<Record<string, Cause>> = { Schedule: 'schedule', Forecast: 'forecast' };

function causeOf({ target: { recommenders, group }, decision }: GroupEvaluation): Cause {
  const floorCause = decision.floor && FLOOR_CAUSES[decision.floor.reason];
  if (floorCause) return floorCause;
  const [first] = recommenders;
  // Without recommenders, the group is returning to its baseline after a request or a schedule.
  if (!first) return group.desiredCount === 1 && group.wokenAt ? 'request' : 'schedule';
  return (decision.decidedBy ?? first.id) === MANIFEST_RECOMMENDER_ID ? 'autoscaler' : 'policy';
}

/** What is recorded with a change of the count. */
export function rationaleOf(evaluation: GroupEvaluation): ScalingRationale {
  const { recommendations, limitedBy = null, explanation } = evaluation.decision;
  const counts = recommendations.flatMap(({ recommended }) => recommended ?? []);
  return {
    limitedBy,
    explanation,
    cause: causeOf(evaluation),
    recommended: counts.length > 0 ? Math.max(...counts) : null,
    metrics: recommendations.flatMap(({ metrics }) => metrics.map(presentMetric)),
  };
}

/** The row that keeps an evaluation for users and for the next leader. */
export function stateOf({ target, decision, conditions, nowMs }: GroupEvaluation): AutoscalerState {
  const ofManifest = target.manifest && decision.recommendations[0];
  const ofPolicies = target.recommenders.flatMap(({ id }, at) => {
    const metric = decision.recommendations[at]?.metrics[0];
    return metric && id !== MANIFEST_RECOMMENDER_ID ? [[id, presentMetric(metric)] as const] : [];
  });
  return {
    groupId: target.group.id,
    evaluatedAt: new Date(nowMs),
    memories: decision.memories,
    status: {
      policies: Object.fromEntries(ofPolicies),
      groupVersion: target.group.version,
      conditions: [...(ofManifest?.conditions ?? []), ...conditions],
      metrics: ofManifest?.metrics.map(presentMetric) ?? [],
      explanation: decision.explanation,
    },
  };
}
