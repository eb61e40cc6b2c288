import { Injectable } from '@nestjs/common';
import { In } from 'typeorm';
import { ClusterNodes } from '#drivers';
import { currentContext, Database, DAY_MS, isDatabaseOutage, messageOf, Outage } from '#platform';
import { nextOccurrence, sanitizeReason } from '#reconcile';
import { Blobs } from '#resources/blobs';
import { ClusterBackup } from '../backup.entity.js';
import type { BackupContent } from '../backup.entity.js';
import { isControl } from '../../nodes/node.entity.js';
import { ClusterRecorder } from '../../cluster/worker/cluster-recorder.js';
import type { ClusterContext } from '../../cluster/worker/cluster-context.js';

const KEPT_BACKUPS = 50;

/** Takes, prunes and reads a cluster's backups. */
@Injectable()
export class ClusterBackups {
  constructor(
    private readonly db: Database,
    private readonly blobs: Blobs,
    private readonly driver: ClusterNodes,
    private readonly recorder: ClusterRecorder,
  ) {}

  private get rows() {
    return this.db.unscoped(ClusterBackup);
  }

  /** Scheduled times that pass while the cluster is unreachable lead to a single backup. */
  async takeDue(context: ClusterContext): Promise<void> {
    const { id: clusterId, nextBackupAt, backupSchedule, operation } = context.cluster;
    // In the middle of a restore or a rotation, the state is not one to restore later.
    if (operation?.step === 'rebuild' || operation?.step === 'revoke') return;
    if (backupSchedule && nextBackupAt && nextBackupAt <= new Date()) {
      const next = { nextBackupAt: nextOccurrence(backupSchedule, 'UTC', new Date()) };
      const backup = { clusterId, source: 'schedule', status: 'pending' } as const;
      await this.recorder.updateCluster(context, next, () =>
        this.db.owned(ClusterBackup, 'backup').insert(backup),
      );
    }
    for (const backup of await this.rows.findBy({ clusterId, status: 'pending' }))
      await this.take(context, backup);
  }

  /** Keeps the newest available backup, however old, and prunes nothing during an operation. */
  async prune({ run, cluster }: ClusterContext): Promise<void> {
    if (cluster.operation) return;
    const all = await this.rows.find({
      where: { clusterId: cluster.id },
      order: { position: 'DESC' },
    });
    const newest = all.find(({ status }) => status === 'available');
    const oldestMs = Date.now() - cluster.backupRetentionDays * DAY_MS;
    const old = all.filter(
      (backup, at) =>
        backup !== newest &&
        backup.status !== 'pending' &&
        (at >= KEPT_BACKUPS || backup.createdAt.getTime() < oldestMs),
    );
    if (old.length > 0) await run.write(() => this.delete(old));
  }

  /**
   * Runs in the transaction that begins a restore, which discards the state that they would have
   * saved.
   */
  async failPending(clusterId: string): Promise<void> {
    const statusReason = 'The cluster was restored before it could be taken.';
    await this.rows.update({ clusterId, status: 'pending' }, { status: 'failed', statusReason });
  }

  /** Runs in the transaction that deletes the cluster. */
  async deleteAll(clusterId: string): Promise<void> {
    await this.delete(await this.rows.findBy({ clusterId }));
  }

  /** The backup that the cluster is being restored from, if any. */
  async restoreSourceOf({
    cluster: { operation },
  }: ClusterContext): Promise<BackupContent | undefined> {
    if (operation?.kind !== 'restore') return undefined;
    return (await this.rows.findOneBy({ id: operation.backupId }))?.content ?? undefined;
  }

  async readRestoreSource(context: ClusterContext): Promise<AsyncIterable<Buffer> | undefined> {
    const content = await this.restoreSourceOf(context);
    return content && context.key.decrypt(this.blobs.read([content.blob]));
  }

  private async take(context: ClusterContext, { id }: ClusterBackup): Promise<void> {
    const { run, key, engine, cluster, runningNodes } = context;
    const [node, containerId] =
      [...runningNodes].find(([candidate]) => isControl(candidate) && candidate.isReady) ?? [];
    if (!node || !containerId) return;
    const source = {
      address: node.address,
      version: node.version,
      generation: cluster.credentialsGeneration,
    };
    const finish = (outcome: Pick<ClusterBackup, 'status'> & Partial<ClusterBackup>) =>
      run.write(async () => {
        await this.rows.update(id, outcome);
        const details = { backup_id: id, reason: outcome.statusReason };
        await this.recorder.recordEvent(context, `backup_${outcome.status}`, details);
      });
    try {
      const bytes = key.encrypt(this.driver.backUp(engine, containerId));
      await this.blobs.write('clusters', bytes, (blob) =>
        finish({ status: 'available', content: { blob, ...source } }),
      );
    } catch (error) {
      currentContext().signal?.throwIfAborted();
      if (isDatabaseOutage(error)) throw error;
      if (error instanceof Outage) context.messages.push(`A backup waits. ${error.message}`);
      else await finish({ status: 'failed', statusReason: sanitizeReason(messageOf(error)) });
    }
  }

  private async delete(backups: ClusterBackup[]): Promise<void> {
    await this.rows.delete({ id: In(backups.map(({ id }) => id)) });
    await this.blobs.release(backups.flatMap(({ content }) => content?.blob ?? []));
  }
}
