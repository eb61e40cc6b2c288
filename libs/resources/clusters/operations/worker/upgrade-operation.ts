import { Injectable } from '@nestjs/common';
import { Database } from '#platform';
import { ClusterBackup } from '../../backups/backup.entity.js';
import type { OperationOf } from '../../cluster/cluster.entity.js';
import { areAllNodesReady, isOverdue } from '../../cluster/worker/cluster-context.js';
import type { ApiConnection, ClusterContext } from '../../cluster/worker/cluster-context.js';
import { ClusterRecorder } from '../../cluster/worker/cluster-recorder.js';
import { ClusterNode, isControl } from '../../nodes/node.entity.js';
import { NodeContainers } from '../../nodes/worker/node-containers.js';
import { isUpgrading } from '../../nodes/worker/node-lifecycle.js';
import { OperationRecorder } from './operation-recorder.js';
import type { FailureOptions } from './operation-recorder.js';

type Upgrade = OperationOf<'upgrade'>;

/**
 * The step `fetch` waits for a backup and the new image. The step `roll` restarts one node at a
 * time on the new version, control nodes first. Each node keeps its disk.
 */
@Injectable()
export class UpgradeOperation {
  constructor(
    private readonly db: Database,
    private readonly nodeContainers: NodeContainers,
    private readonly recorder: ClusterRecorder,
    private readonly operations: OperationRecorder,
  ) {}

  async advance(
    context: ClusterContext,
    upgrade: Upgrade,
    connection?: ApiConnection,
  ): Promise<void> {
    if (upgrade.step === 'fetch') {
      if (connection) await this.prepare(context, upgrade);
      return;
    }
    const overdue = context.nodes.find((node) => isUpgrading(node) && isOverdue(context, node));
    if (overdue) return this.rollBack(context, upgrade, overdue, connection !== undefined);
    if (connection && areAllNodesReady(context)) await this.upgradeNextNode(context, upgrade);
  }

  private async prepare(context: ClusterContext, upgrade: Upgrade): Promise<void> {
    const backup = await this.preUpgradeBackupOf(context);
    if (backup?.status === 'pending') return;
    const fault =
      backup?.status === 'failed'
        ? ['The backup before the upgrade failed.', backup.statusReason].join(' ')
        : await this.nodeContainers.ensureImage(context, upgrade.version);
    if (fault) return this.operations.fail(context, upgrade, fault);
    await this.recorder.updateCluster(context, { operation: { ...upgrade, step: 'roll' } });
  }

  /** A control node restarts at once. A worker is drained first, and then gets the new version. */
  private async upgradeNextNode(context: ClusterContext, { version }: Upgrade): Promise<void> {
    const outdated = context.nodes.filter((node) => node.version !== version);
    const next = outdated.find(isControl) ?? outdated[0];
    if (!next) {
      const details = { version, previous_version: context.cluster.version };
      return this.operations.succeed(context, 'upgraded', { version }, details);
    }
    const start = isControl(next)
      ? ({ version, phase: 'joining' } as const)
      : ({ phase: 'draining' } as const);
    await this.recorder.updateNode(context, next, {
      ...start,
      cause: 'upgrade',
      since: new Date(),
    });
  }

  /**
   * A control node may have migrated its data to the new version. So it is replaced, or the cluster
   * is restored, where either is possible. Any other node returns to the old version.
   */
  private async rollBack(
    context: ClusterContext,
    upgrade: Upgrade,
    node: ClusterNode,
    isApiUp: boolean,
  ) {
    const { version, controlAddresses } = context.cluster;
    const lastLogLine = await this.nodeContainers.lastLogLineOf(node);
    // The reason says "begun", because it is written before the remedy has done anything.
    const fail = (remedy: string, options: FailureOptions) => {
      const reason = `${node.name} did not come up on ${node.version}, so ${remedy} was begun.${lastLogLine}`;
      return this.operations.fail(context, upgrade, reason, options);
    };
    const repairNode = (fields: Partial<ClusterNode>) =>
      this.db
        .unscoped(ClusterNode)
        .update(node.id, { ...fields, cause: 'repair', since: new Date() });

    if (isControl(node) && controlAddresses.length > 1 && isApiUp) {
      return fail('its replacement', { inTransaction: () => repairNode({ phase: 'leaving' }) });
    }
    const backup = isControl(node) && !isApiUp ? await this.preUpgradeBackupOf(context) : null;
    if (backup) {
      const next = { kind: 'restore', backupId: backup.id, step: 'verify' } as const;
      return fail('a restore of the backup from before', { next });
    }
    return fail(`its return to ${version}`, { inTransaction: () => repairNode({ version }) });
  }

  private preUpgradeBackupOf({ cluster }: ClusterContext): Promise<ClusterBackup | null> {
    const where = { clusterId: cluster.id, source: 'upgrade' } as const;
    return this.db.unscoped(ClusterBackup).findOne({ where, order: { position: 'DESC' } });
  }
}
