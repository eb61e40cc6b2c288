import { presentMetric } from '#resources/scaling-groups';
import type { Cause } from '#resources/scaling-groups';
import type { Condition, GroupDecision } from '#scaling';
import { MANIFEST_SEAT } from '../../manifests/autoscaler.entity.js';
import type { Subject } from './scale-targets.store.js';

/** What one pass found of one group. */
export interface Finding {
  subject: Subject;
  verdict: GroupDecision;
  /** Besides those of its manifest. */
  conditions: Condition[];
  /** Its totals, by `keyOf` each metric. */
  load: Map<string, number>;
  nowMs: number;
}

const FLOOR_CAUSES: Partial<Record<string, Cause>> = { Schedule: 'schedule', Forecast: 'forecast' };

function causeOf({ subject: { seats, group }, verdict: { decidedBy, floor } }: Finding): Cause {
  const ofFloor = floor && FLOOR_CAUSES[floor.reason];
  if (ofFloor) return ofFloor;
  if (seats.length === 0) return group.desiredCount === 1 && group.wokenAt ? 'request' : 'schedule';
  return (decidedBy ?? seats[0]?.id) === MANIFEST_SEAT ? 'autoscaler' : 'policy';
}

/** What is recorded of a change. */
export function groundsOf(finding: Finding) {
  const { recommendations: votes, limitedBy = null, explanation } = finding.verdict;
  const recommendations = votes.flatMap(({ recommended }) => recommended ?? []);
  return {
    limitedBy,
    explanation,
    cause: causeOf(finding),
    recommended: recommendations.length > 0 ? Math.max(...recommendations) : null,
    metrics: votes.flatMap(({ metrics }) => metrics.map(presentMetric)),
  };
}
