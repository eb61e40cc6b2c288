import { Injectable } from '@nestjs/common';
import { DamagedBlob } from '#platform';
import { ClusterBackups } from '../../backups/worker/cluster-backups.js';
import { Cluster } from '../../cluster/cluster.entity.js';
import type { Operation, OperationOf } from '../../cluster/cluster.entity.js';
import { latestOf } from '../../cluster/releases.js';
import { areAllNodesReady, nodeViewOf } from '../../cluster/worker/cluster-context.js';
import type { ApiConnection, ClusterContext } from '../../cluster/worker/cluster-context.js';
import { ClusterRecorder } from '../../cluster/worker/cluster-recorder.js';
import { isControl } from '../../nodes/node.entity.js';
import { NodesStore } from '../../nodes/nodes.store.js';
import { NodeContainers } from '../../nodes/worker/node-containers.js';
import { OperationRecorder } from './operation-recorder.js';

type Restore = OperationOf<'restore'>;

/**
 * The step `verify` checks the backup and the image before anything is changed. In the step
 * `rebuild`, new control nodes are created from the backup. Workers stay, with their disks.
 */
@Injectable()
export class RestoreOperation {
  constructor(
    private readonly nodes: NodesStore,
    private readonly nodeContainers: NodeContainers,
    private readonly backups: ClusterBackups,
    private readonly recorder: ClusterRecorder,
    private readonly operations: OperationRecorder,
  ) {}

  async advance(
    context: ClusterContext,
    restore: Restore,
    connection?: ApiConnection,
  ): Promise<void> {
    if (restore.step === 'verify') return this.verifyAndBegin(context, restore);
    if (!connection) return;
    // A kubelet registers only when it starts, and the backup lacks the nodes that were added
    // later.
    if (context.cluster.apiDownSince) {
      await this.nodeContainers.restart(
        context,
        (node) => !isControl(node) && !nodeViewOf(connection, node),
      );
    }
    if (!areAllNodesReady(context)) return;

    // An older backup accepts credentials that have since been revoked, and not the current ones.
    const backup = await this.backups.restoreSourceOf(context);
    const needsRotation = backup?.generation !== context.cluster.credentialsGeneration;
    const operation: Operation | null = needsRotation ? { kind: 'rotate', step: 'issue' } : null;
    await this.operations.succeed(
      context,
      'restored',
      { operation },
      { backup_id: restore.backupId },
    );
  }

  private async verifyAndBegin(context: ClusterContext, restore: Restore): Promise<void> {
    const { id, version } = context.cluster;
    const backup = await this.backups.restoreSourceOf(context);
    const damage = backup ? await this.findDamage(context) : 'it has been deleted';
    if (damage) {
      const reason = `The backup is damaged, and nothing was changed: ${damage}.`;
      return this.operations.fail(context, restore, reason);
    }
    const fault = await this.nodeContainers.ensureImage(
      context,
      latestOf(version, backup?.version ?? version),
    );
    if (fault) return this.operations.fail(context, restore, `Nothing was changed. ${fault}`);

    const changes: Partial<Cluster> = {
      operation: { ...restore, step: 'rebuild' },
      condition: 'repairing',
      apiDownSince: new Date(),
    };
    await this.recorder.updateCluster(context, changes, async () => {
      await this.backups.failPending(id);
      await this.nodes.resetForRestore(id);
    });
  }

  /** Reads the whole backup, which checks its digest and its encryption. */
  private async findDamage(context: ClusterContext): Promise<string | undefined> {
    try {
      for await (const _ of (await this.backups.readRestoreSource(context)) ?? []);
      return undefined;
    } catch (error) {
      if (!(error instanceof DamagedBlob)) throw error;
      return error.message;
    }
  }
}
