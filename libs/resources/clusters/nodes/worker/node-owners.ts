// The owners, which give names and labels, of a node's container, network sandbox and disk.
import type { ListedContainer, Owner } from '#drivers';
import { CLUSTER } from '../../cluster/cluster.entity.js';
import type { ClusterNode } from '../node.entity.js';

const ownerOf = (part: string, { clusterId: id }: ClusterNode): Owner => ({
  kind: `${CLUSTER.name}.${part}`,
  id,
});
/** The version is part of the name, so an upgrade makes the old container unwanted. */
export const nodeContainerOf = (node: ClusterNode) =>
  ownerOf(`node-${node.number}-${node.version}`, node);
export const sandboxOf = (node: ClusterNode) => ownerOf(`network-${node.number}`, node);
export const diskOf = (node: ClusterNode) => ownerOf(`disk-${node.number}`, node);

/** Matches the node's container of any version. */
export const isContainerOfNode = ({ number }: ClusterNode, { kind }: Owner): boolean =>
  kind.includes(`.node-${number}-`);

export const findContainer = (all: ListedContainer[], { kind }: Owner) =>
  all.find(({ owner }) => owner.kind === kind);
