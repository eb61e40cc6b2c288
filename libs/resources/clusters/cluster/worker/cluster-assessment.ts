import type { Cluster } from '../cluster.entity.js';
import { isControl, isStaying } from '../../nodes/node.entity.js';
import type { ClusterNode } from '../../nodes/node.entity.js';
import { areAllNodesReady } from './cluster-context.js';
import type { ClusterContext } from './cluster-context.js';

/**
 * A cluster has failed once its API has been down for this many node timeouts. That is long enough
 * for a first control node to be replaced once.
 */
const TIMEOUTS_UNTIL_FAILED = 2;
const MESSAGES_SHOWN = 3;

interface ClusterAssessment extends Pick<
  Cluster,
  'condition' | 'apiDownSince' | 'settledNodesRevision'
> {
  /** Everything that users have requested has been carried out. */
  isSettled: boolean;
  reason: string;
}

/** The node is being added or removed on purpose, and not because of a fault. */
const isInPlannedChange = ({ phase, cause }: ClusterNode) =>
  phase !== 'active' && cause !== 'repair';

const lacksWorkers = ({ groups, nodes }: ClusterContext) =>
  groups.some(
    ({ id, desiredSize }) =>
      nodes.filter((node) => node.groupId === id && isStaying(node)).length < desiredSize,
  );

const needsRepair = (context: ClusterContext) =>
  lacksWorkers(context) ||
  context.nodes.filter(isControl).length < context.cluster.controlAddresses.length ||
  context.nodes.some(
    (node) => !isInPlannedChange(node) && !(node.phase === 'active' && node.isReady),
  );

/**
 * The nodes that the autoscaler is adding or removing are ignored, since no request waits for them.
 */
function hasRequestedNodes(context: ClusterContext): boolean {
  const nodes = context.nodes.filter(
    (node) => !isInPlannedChange(node) || node.cause !== 'autoscaler',
  );
  return areAllNodesReady({ ...context, nodes }) && !lacksWorkers(context);
}

function settledNodesRevisionOf(
  { cluster, groups, nodes, messages }: ClusterContext,
  isAsRequested: boolean,
) {
  const isDeletingGroup = groups.some(
    ({ id, deletedAt }) => deletedAt && nodes.some(({ groupId }) => groupId === id),
  );
  const isStillProvisioning = cluster.settledNodesRevision === 0 && messages.length > 0;
  const hasSettled = isAsRequested && !isDeletingGroup && !isStillProvisioning;
  return hasSettled ? cluster.nodesRevision : cluster.settledNodesRevision;
}

/** Works out a cluster's condition at the end of a reconcile. */
export function assessCluster(
  context: ClusterContext,
  isApiUp: boolean,
  nodesWithoutDisk: ClusterNode[],
  now: Date,
): ClusterAssessment {
  const { cluster, messages, nodeTimeoutMs } = context;
  // A requested repair gives the API its full time again.
  const earlierDownSince = cluster.isRepairRequested ? null : cluster.apiDownSince;
  const apiDownSince = isApiUp ? null : (earlierDownSince ?? now);
  const isAsRequested = isApiUp && hasRequestedNodes(context) && cluster.sealedCredentials !== null;
  const settledNodesRevision = settledNodesRevisionOf(context, isAsRequested);
  const isSettled =
    isAsRequested && !cluster.operation && settledNodesRevision === cluster.nodesRevision;

  const hasLostQuorum =
    !isApiUp && 2 * nodesWithoutDisk.filter(isControl).length > cluster.controlAddresses.length;
  const isDownTooLong =
    apiDownSince !== null &&
    now.getTime() - apiDownSince.getTime() > TIMEOUTS_UNTIL_FAILED * nodeTimeoutMs;
  let condition: Cluster['condition'];
  if ((hasLostQuorum && cluster.operation?.kind !== 'restore') || isDownTooLong)
    condition = 'failed';
  else if (settledNodesRevision === 0) condition = 'provisioning';
  else condition = isApiUp && !needsRepair(context) ? 'running' : 'repairing';

  const advice = hasLostQuorum
    ? ['Its control nodes have lost their disks. Restore a backup.']
    : [];
  const reason = [...advice, ...new Set(messages)].slice(0, MESSAGES_SHOWN).join(' ');
  return {
    apiDownSince,
    settledNodesRevision,
    isSettled,
    condition,
    reason: reason || (isSettled ? '' : 'Its next step is under way.'),
  };
}
