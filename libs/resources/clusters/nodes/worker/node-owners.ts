// What the host has of one node: its container, the holder of its network rules, and its disk.
import type { ListedContainer, Owner } from '#drivers';
import { CLUSTER } from '../../cluster/cluster.entity.js';
import type { ClusterNode } from '../node.entity.js';

const partOf = (part: string, { clusterId: id }: ClusterNode): Owner => ({
  kind: `${CLUSTER.name}.${part}`,
  id,
});
/** With its version, so that the container of the one before is a stray. */
export const boxOf = (node: ClusterNode) => partOf(`node-${node.number}-${node.version}`, node);
export const holderOf = (node: ClusterNode) => partOf(`network-${node.number}`, node);
export const diskOf = (node: ClusterNode) => partOf(`disk-${node.number}`, node);

/** Of any version. */
export const isBoxOf = ({ number }: ClusterNode, { kind }: Owner): boolean =>
  kind.includes(`.node-${number}-`);

export const findIn = (all: ListedContainer[], { kind }: Owner) =>
  all.find(({ owner }) => owner.kind === kind);
