import { ApiError, quote } from '#platform';
import type { Assessment } from '#resources/model';
import { Cluster } from './cluster.entity.js';
import type { ClusterStatus } from './cluster.entity.js';

export function statusOf(cluster: Cluster): ClusterStatus {
  const { deletedAt, condition, operation, nodesRevision, settledNodesRevision } = cluster;
  const hasBeenUp = settledNodesRevision > 0;
  if (deletedAt) return 'deleting';
  if (cluster.isRepairRequested && (hasBeenUp || condition === 'failed')) return 'repairing';
  if (condition === 'failed' || !hasBeenUp) return condition;
  if (operation) return operation.kind === 'upgrade' ? 'upgrading' : 'updating';
  return condition === 'running' && settledNodesRevision < nodesRevision ? 'updating' : condition;
}

export function healthOf(cluster: Cluster): Assessment {
  const { statusReason: reason, isRepairRequested, generation, settledGeneration } = cluster;
  switch (statusOf(cluster)) {
    case 'running':
      return { health: 'healthy', reason };
    case 'failed':
      return { health: 'failed', reason };
    case 'repairing': {
      // A user waits for a repair that they requested. One that began by itself means a fault.
      const isAwaited = isRepairRequested || settledGeneration < generation;
      return { health: isAwaited ? 'progressing' : 'degraded', reason };
    }
    default:
      return { health: 'progressing', reason };
  }
}

/** @param allowed is by default every status but `deleting`. */
export function assertStatus(cluster: Cluster, allowed?: ClusterStatus[]): void {
  const status = statusOf(cluster);
  if (allowed?.includes(status) ?? status !== 'deleting') return;
  const advice = allowed ? ` This needs it ${allowed.join(' or ')}.` : '';
  throw new ApiError('CONFLICT', `The cluster ${quote(cluster.name)} is ${status}.${advice}`);
}
