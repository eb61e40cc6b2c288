import { EXAMPLE_ID, Out, OwnedDto, presentOwned } from '#platform';
import { ClusterNode, isControl, NODE_PHASES } from './node.entity.js';

export class NodeDto extends OwnedDto {
  @Out("The node's name in the cluster.", 'c1a2b3c-default-pool-2') name!: string;
  @Out("The node's role.", 'worker', { enum: ['control', 'worker'] }) role!: string;
  @Out("A worker's group.", EXAMPLE_ID, { optional: true }) node_group_id?: string;
  @Out("The node's address in the VPC.", '10.208.0.5') private_ip!: string;
  @Out('The version that the node should run.', '1.34') version!: string;
  @Out("The node's lifecycle phase.", 'active', { enum: NODE_PHASES }) phase!: string;
  @Out("Whether the cluster's API last reported the node as ready.", true) ready!: boolean;
}

export const presentNode = (node: ClusterNode): NodeDto =>
  presentOwned(node, {
    name: node.name,
    role: isControl(node) ? 'control' : 'worker',
    node_group_id: node.groupId ?? undefined,
    private_ip: node.address,
    version: node.version,
    phase: node.phase,
    ready: node.isReady,
  });
