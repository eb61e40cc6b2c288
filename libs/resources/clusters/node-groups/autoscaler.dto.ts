import { Decimal, Flag, Int, OneOf, Out, OwnedDto, presentOwned } from '#platform';
import { EXPANDERS } from '#scaling';
import type { Expander } from '#scaling';
import type { Cluster } from '../cluster/cluster.entity.js';
import { NODE_ACTIONS } from './decision.entity.js';
import type { NodeDecision } from './decision.entity.js';

const optional = { optional: true };

export class SetClusterAutoscalerDto {
  @Flag('Whether the autoscaler acts. A new cluster has it on.', optional) enabled?: boolean;
  @OneOf('How the autoscaler chooses which group to grow.', EXPANDERS, optional)
  expander?: Expander;
  @Decimal('A node may be removed while its work requests less than this share of it.', 0.5, {
    min: 0,
    max: 1,
    ...optional,
  })
  scale_down_threshold?: number;
  @Int('A node is removed once it has been unneeded for this long.', 600, {
    min: 0,
    max: 86_400,
    ...optional,
  })
  scale_down_after_seconds?: number;
}

class MisfitDto {
  @Out('The name of one of the pending pods or tasks.', 'default/trainer-0') work!: string;
  @Out('How many pods or tasks have the same reason.', 1) count!: number;
  @Out(
    'Why no node is added.',
    'No group can take the workload. default-pool is at its max_size of 10.',
  )
  reason!: string;
}

class NodeVerdictDto {
  @Out("The node's name.", 'c1a2b3c-default-pool-2') node!: string;
  @Out(
    'A node is `unneeded` until `scale_down_after_seconds` have passed, and is then `removed`.',
    'needed',
    { enum: ['needed', 'unneeded', 'removed'] },
  )
  fate!: string;
  @Out('Why the node stays or is removed.', "The node's group would fall below its min_size.")
  reason!: string;
}

export class ClusterAutoscalerDto {
  @Out('Whether the autoscaler acts.', true) enabled!: boolean;
  @Out('How the autoscaler chooses which group to grow.', 'least_waste', { enum: EXPANDERS })
  expander!: string;
  @Out('A node may be removed while its work requests less than this share of it.', 0.5)
  scale_down_threshold!: number;
  @Out('A node is removed once it has been unneeded for this long.', 600)
  scale_down_after_seconds!: number;
  @Out('Pending work for which the autoscaler can add no node.', [MisfitDto])
  unplaceable!: MisfitDto[];
  @Out('The decision about each worker. Empty while scaling down is suspended.', [NodeVerdictDto])
  nodes!: NodeVerdictDto[];
}

export function presentAutoscaler({ autoscaler, autoscalerReport }: Cluster): ClusterAutoscalerDto {
  const report = autoscaler.enabled ? autoscalerReport : null;
  return { ...autoscaler, unplaceable: report?.misfits ?? [], nodes: report?.nodes ?? [] };
}

export class NodeDecisionDto extends OwnedDto {
  @Out('What was decided. `keep` cancels a removal.', 'scale_up', { enum: NODE_ACTIONS })
  action!: string;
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
