import { Decimal, Flag, Int, OneOf, Out, OwnedDto, presentOwned } from '#platform';
import { EXPANDERS } from '#scaling';
import type { Expander } from '#scaling';
import type { Cluster } from '../cluster/cluster.entity.js';
import { NODE_ACTIONS } from './decision.entity.js';
import type { NodeDecision } from './decision.entity.js';

const optional = { optional: true };

export class SetClusterAutoscalerDto {
  @Flag('On at first.', optional) enabled?: boolean;
  @OneOf('How it chooses between groups.', EXPANDERS, optional) expander?: Expander;
  @Decimal('A node may go while its work requests less than this share of it.', 0.5, {
    min: 0,
    max: 1,
    ...optional,
  })
  scale_down_threshold?: number;
  @Int('How long a node must have been unneeded.', 600, { min: 0, max: 86_400, ...optional })
  scale_down_after_seconds?: number;
}

class MisfitDto {
  @Out('One of them.', 'default/trainer-0') work!: string;
  @Out('How many pods or tasks this holds for.', 1) count!: number;
  @Out(
    'Why no node is added.',
    'No group can take the workload. default-pool is at its max_size of 10.',
  )
  reason!: string;
}

class NodeVerdictDto {
  @Out('Its name.', 'c1a2b3c-default-pool-2') node!: string;
  @Out('`unneeded` while its time runs.', 'needed', { enum: ['needed', 'unneeded', 'removed'] })
  fate!: string;
  @Out('Why.', "The node's group would fall below its min_size.") reason!: string;
}

export class ClusterAutoscalerDto {
  @Out('Whether it acts.', true) enabled!: boolean;
  @Out('How it chooses between groups.', 'least_waste', { enum: EXPANDERS }) expander!: string;
  @Out('The share of a node under which it may go.', 0.5) scale_down_threshold!: number;
  @Out('How long a node must have been unneeded.', 600) scale_down_after_seconds!: number;
  @Out('Pending work for which it adds nothing.', [MisfitDto]) unplaceable!: MisfitDto[];
  @Out('Its verdict on each worker. Empty while it removes none at all.', [NodeVerdictDto])
  nodes!: NodeVerdictDto[];
}

export function presentAutoscaler({ autoscaler, findings }: Cluster): ClusterAutoscalerDto {
  const { misfits = [], nodes = [] } = (autoscaler.enabled ? findings : null) ?? {};
  return { ...autoscaler, unplaceable: misfits, nodes };
}

export class NodeDecisionDto extends OwnedDto {
  @Out('`keep` takes a removal back.', 'scale_up', { enum: NODE_ACTIONS }) action!: string;
  @Out('The group that it concerns.', 'default-pool', optional) node_group?: string;
  @Out('The nodes that it concerns.', ['c1a2b3c-default-pool-4']) nodes!: string[];
  @Out('Why, in words.', '3 pending, such as web.4, need 1 more in default-pool.') reason!: string;
}

export const presentDecision = (decision: NodeDecision): NodeDecisionDto =>
  presentOwned(decision, {
    action: decision.action,
    node_group: decision.groupName ?? undefined,
    nodes: decision.nodes,
    reason: decision.reason,
  });
