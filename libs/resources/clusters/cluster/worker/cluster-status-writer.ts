import { Injectable } from '@nestjs/common';
import { SECOND_MS } from '#platform';
import { blocked, done, sanitizeReason } from '#reconcile';
import type { Outcome } from '#reconcile';
import { ClusterBackups } from '../../backups/worker/cluster-backups.js';
import { ClusterNode } from '../../nodes/node.entity.js';
import { Cluster } from '../cluster.entity.js';
import { assessCluster } from './cluster-assessment.js';
import type { ClusterContext } from './cluster-context.js';
import { ClusterRecorder } from './cluster-recorder.js';
import { BUSY_RECHECK_MS, FAILED_RECHECK_MS, SETTLED_RECHECK_MS } from './recheck-intervals.js';

/** How often `observedAt` is renewed, and old backups are pruned. */
const HEARTBEAT_MS = 5 * SECOND_MS;

/** The last step of a reconcile: writes the cluster's status, and says when to run again. */
@Injectable()
export class ClusterStatusWriter {
  constructor(
    private readonly recorder: ClusterRecorder,
    private readonly backups: ClusterBackups,
  ) {}

  async write(
    context: ClusterContext,
    isApiUp: boolean,
    nodesWithoutDisk: ClusterNode[],
  ): Promise<Outcome> {
    const { cluster } = context;
    const { isSettled, reason, ...fields } = assessCluster(
      context,
      isApiUp,
      nodesWithoutDisk,
      new Date(),
    );
    const { condition } = fields;
    const { observedAt, condition: previousCondition } = cluster;
    const isHeartbeatDue = !observedAt || Date.now() - observedAt.getTime() > HEARTBEAT_MS;
    // An operation takes nodes down on purpose, and has events of its own.
    const needsEvent =
      condition !== previousCondition && (!cluster.operation || condition === 'failed');

    const changes: Partial<Cluster> = { ...fields, statusReason: sanitizeReason(reason) || null };
    if (isHeartbeatDue) changes.observedAt = new Date();
    if (cluster.isRepairRequested) changes.isRepairRequested = false;
    await this.recorder.updateCluster(context, changes, async () => {
      if (!needsEvent) return;
      const details = {
        previous_status: previousCondition,
        reason: changes.statusReason ?? undefined,
      };
      await this.recorder.recordEvent(context, condition, details);
    });
    if (isHeartbeatDue) await this.backups.prune(context);

    if (isSettled) return done(SETTLED_RECHECK_MS);
    return condition === 'failed' ? done(FAILED_RECHECK_MS) : blocked(BUSY_RECHECK_MS, reason);
  }
}
