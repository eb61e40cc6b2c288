import {
  EXAMPLE_ID,
  EXAMPLE_TIME,
  Field,
  Int,
  NestedList,
  OneOf,
  Out,
  OwnedDto,
  presentOwned,
  Refuses,
  Text,
  textFault,
  TextMap,
} from '#platform';
import { TYPE_IDS } from '#resources/instances';
import { MAX_NODES } from '../nodes/node.entity.js';
import type { ClusterNode } from '../nodes/node.entity.js';
import { backoffOf } from './node-group.entity.js';
import type { NodeGroup } from './node-group.entity.js';

const DNS_LABEL = '[a-z0-9]([a-z0-9-]{0,61}[a-z0-9])?';
const WORD = '[A-Za-z0-9]([\\w.-]{0,61}[A-Za-z0-9])?';
export const LABEL_KEY = {
  test: new RegExp(`^(${DNS_LABEL}(\\.${DNS_LABEL})*/)?${WORD}$`),
  means:
    'up to 63 letters, digits, dots, dashes and underscores, perhaps after a domain and a slash',
};
export const LABEL_VALUE = {
  test: new RegExp(`^(${WORD})?$`),
  means: 'up to 63 letters and digits, with dots, dashes or underscores between them',
};
const NAME = {
  max: 30,
  pattern: {
    test: /^[a-z]([a-z0-9-]*[a-z0-9])?$/,
    means: 'letters, digits and dashes, from a letter to a letter or digit',
  },
};
const SIZE = { min: 0, max: MAX_NODES, optional: true };
const optional = { optional: true };

class TaintDto {
  @Text('The key that work must tolerate.', 'dedicated', { max: 128, pattern: LABEL_KEY })
  key!: string;
  @Text('Its value.', 'batch', { max: 63, pattern: LABEL_VALUE, ...optional }) value?: string;
  @OneOf(
    'The effect on work that does not tolerate the taint.',
    ['NoSchedule', 'PreferNoSchedule', 'NoExecute'],
    {
      default: 'NoSchedule',
    },
  )
  effect!: string;
}

class SizesDto {
  @Int('The autoscaler never shrinks the group below this.', 0, SIZE) min_size?: number;
  @Int('The autoscaler never grows the group above this.', 5, SIZE) max_size?: number;
  @Int('How many nodes the group should have now.', 0, SIZE) desired_size?: number;
  @Int('The `priority` expander takes the highest first.', 0, {
    min: -1000,
    max: 1000,
    ...optional,
  })
  priority?: number;
}

@Refuses({
  names: /^(instancetype|labels|taints)$/,
  fault: 'cannot change. Make another group, and delete this one',
})
export class UpdateNodeGroupDto extends SizesDto {}

export class CreateNodeGroupDto extends SizesDto {
  @Field("Unique in the cluster. It is part of its nodes' host names.", 'batch', {
    schema: { type: 'string', maxLength: NAME.max },
    tidy: (value) => (typeof value === 'string' ? value.trim().toLowerCase() || undefined : value),
    fault: (value) => textFault(value, NAME),
  })
  name!: string;
  @OneOf('The size of each node.', TYPE_IDS, { default: 'standard-1' }) instance_type!: string;
  @TextMap('Node labels, for selectors and constraints.', { tier: 'batch' }, { default: {} })
  labels!: Record<string, string>;
  @NestedList('Node taints. Only Kubernetes has them.', TaintDto, { maxItems: 16, default: [] })
  taints!: TaintDto[];
}

export class NodeGroupDto extends OwnedDto {
  @Out('Its cluster.', EXAMPLE_ID) cluster_id!: string;
  @Out('Unique in the cluster.', 'default-pool') name!: string;
  @Out('The size of each node.', 'standard-1') instance_type!: string;
  @Out('The autoscaler never shrinks the group below this.', 1) min_size!: number;
  @Out('The autoscaler never grows the group above this.', 10) max_size!: number;
  @Out('How many nodes the group should have.', 2) desired_size!: number;
  @Out('Its nodes that have joined, and have not left.', 2) current_size!: number;
  @Out('The labels of its nodes.', { tier: 'batch' }) labels!: Record<string, string>;
  @Out('The taints of its nodes.', [TaintDto]) taints!: TaintDto[];
  @Out('For the `priority` expander.', 0) priority!: number;
  @Out('Whether the group is being deleted. It is gone once its nodes have been drained.', false)
  deleting!: boolean;
  @Out('Why the autoscaler adds no nodes to the group for now.', 'A node did not join.', optional)
  backoff_reason?: string;
  @Out('When it last changed.', EXAMPLE_TIME) updated_at!: Date;
}

export const presentGroup = (group: NodeGroup, nodes: ClusterNode[]): NodeGroupDto =>
  presentOwned(group, {
    cluster_id: group.clusterId,
    name: group.name,
    instance_type: group.instanceType,
    min_size: group.minSize,
    max_size: group.maxSize,
    desired_size: group.desiredSize,
    current_size: nodes.filter((node) => node.groupId === group.id && node.hasJoined).length,
    labels: group.labels,
    taints: group.taints,
    priority: group.priority,
    deleting: group.deletedAt !== null,
    backoff_reason: backoffOf(group),
    updated_at: group.updatedAt,
  });
