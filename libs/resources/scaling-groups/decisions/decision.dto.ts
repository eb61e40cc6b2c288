import { EXAMPLE_ID, EXAMPLE_TIME, Out } from '#platform';
import type { Measurement, Target } from '#scaling';
import { CAUSES } from './decision.entity.js';
import type { Decision } from './decision.entity.js';

const nullable = { nullable: true };
const measured = { nullable: true, decimal: true };
const EXAMPLE_STEP =
  'cpu is at 90% of the requests against a target of 60%, so it asks for 3 replicas (1.5 × 2 replicas).';

export class MetricResultDto {
  @Out('Resource, ContainerResource, Pods, Object or External.', 'Resource') type!: string;
  @Out('What is measured, with its selector.', 'cpu') name!: string;
  @Out('As in the manifest.', { type: 'Utilization', averageUtilization: 60 }, { freeform: true })
  target!: Target;
  @Out('The current value, in the unit of the target. Null without a sample.', 90, measured)
  value!: number | null;
  @Out("The sum over all replicas, in the metric's own unit.", 1.8, measured) total!: number | null;
  @Out('The count that this metric alone recommends. Null if it could not be read.', 3, nullable)
  replicas!: number | null;
  @Out('The result in words.', EXAMPLE_STEP) message!: string;
}

export const presentMetric = (measurement: Measurement): MetricResultDto => {
  const { type, key, source, proposal, message } = measurement;
  return {
    type,
    name: key,
    target: source.target,
    message,
    value: proposal && Number.isFinite(proposal.value) ? proposal.value : null,
    total: proposal?.total ?? null,
    replicas: proposal?.replicas ?? null,
  };
};

export class DecisionDto {
  @Out('Its id.', EXAMPLE_ID) id!: string;
  @Out('Its group.', EXAMPLE_ID) scaling_group_id!: string;
  @Out('When the desired count changed.', EXAMPLE_TIME) created_at!: Date;
  @Out('What changed the count.', 'autoscaler', { enum: CAUSES }) cause!: string;
  @Out('The desired count before.', 2) current_replicas!: number;
  @Out('The desired count after.', 3) desired_replicas!: number;
  @Out('The highest count that a metric recommended, before any limit.', 3, nullable)
  recommended_replicas!: number | null;
  @Out(
    'The last rule that made the desired count differ from the recommended one.',
    'ScaleUpLimit',
    nullable,
  )
  limited_by!: string | null;
  @Out('The metrics that the decision was based on.', [MetricResultDto]) metrics!: object[];
  @Out('The steps, in plain words.', [EXAMPLE_STEP, 'The count goes from 2 to 3 replicas.'])
  explanation!: string[];
}

export const presentDecision = (row: Decision): DecisionDto => ({
  id: row.id,
  scaling_group_id: row.groupId,
  created_at: row.createdAt,
  cause: row.cause,
  current_replicas: row.fromCount,
  desired_replicas: row.toCount,
  recommended_replicas: row.recommended,
  limited_by: row.limitedBy,
  metrics: row.metrics,
  explanation: row.explanation,
});
