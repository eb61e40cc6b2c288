import { Injectable } from '@nestjs/common';
import { backoffMs, Database, fromNow, MINUTE_MS } from '#platform';
import { sanitizeReason } from '#reconcile';
import type { ClusterContext } from '../../cluster/worker/cluster-context.js';
import { ClusterNode } from '../../nodes/node.entity.js';
import { NodeDecision } from '../decision.entity.js';
import { NodeGroup } from '../node-group.entity.js';
import { NodeGroupsStore } from './node-groups.store.js';

const FIRST_BACKOFF_MS = 5 * MINUTE_MS;
const MAX_BACKOFF_MS = 30 * MINUTE_MS;

/**
 * Writes node groups' sizes and backoffs, and the autoscaler's decisions. Each method must run
 * inside a fenced transaction.
 */
@Injectable()
export class NodeGroupRecorder {
  constructor(
    private readonly db: Database,
    private readonly store: NodeGroupsStore,
  ) {}

  async recordDecision(
    { cluster }: ClusterContext,
    action: NodeDecision['action'],
    reason: string,
    group?: NodeGroup,
    nodes: ClusterNode[] = [],
  ): Promise<void> {
    await this.db.owned(NodeDecision, 'decision').insert({
      clusterId: cluster.id,
      action,
      reason: sanitizeReason(reason),
      groupName: group?.name ?? null,
      nodes: nodes.map(({ name }) => name),
    });
  }

  async resize(group: NodeGroup, change: number): Promise<void> {
    const desiredSize = await this.store.addToDesiredSize(group.id, change);
    if (desiredSize !== undefined) group.desiredSize = desiredSize;
  }

  /** Keeps the autoscaler from adding to the group for a time that grows with each failure. */
  async backOff(context: ClusterContext, group: NodeGroup, reason: string): Promise<void> {
    const failures = group.failures + 1;
    const delayMs = backoffMs(failures, FIRST_BACKOFF_MS, MAX_BACKOFF_MS);
    const changes = {
      failures,
      backoffUntil: fromNow(delayMs),
      backoffReason: sanitizeReason(reason),
    };
    await this.db.unscoped(NodeGroup).update(group.id, changes);
    Object.assign(group, changes);
    const explanation = `${reason} It gets no node for ${delayMs / MINUTE_MS} minutes.`;
    await this.recordDecision(context, 'back_off', explanation, group);
  }

  async clearBackoff(group: NodeGroup): Promise<void> {
    if (group.failures === 0) return;
    await this.db.unscoped(NodeGroup).update(group.id, { failures: 0, backoffUntil: null });
  }
}
