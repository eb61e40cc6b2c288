import { Injectable } from '@nestjs/common';
import { In } from 'typeorm';
import { ClusterNodes } from '#drivers';
import { currentContext, Database, DAY_MS, isDatabaseOutage, messageOf, Outage } from '#platform';
import { nextOccurrence, storable } from '#reconcile';
import { Blobs } from '#resources/blobs';
import { ClusterBackup } from '../backup.entity.js';
import type { BackupContent } from '../backup.entity.js';
import { isControl } from '../../nodes/node.entity.js';
import { Records } from '../../cluster/worker/cluster-recorder.js';
import type { Site } from '../../cluster/worker/cluster-context.js';

const KEPT_BACKUPS = 50;

@Injectable()
export class Backups {
  constructor(
    private readonly db: Database,
    private readonly blobs: Blobs,
    private readonly driver: ClusterNodes,
    private readonly records: Records,
  ) {}

  private get rows() {
    return this.db.unscoped(ClusterBackup);
  }

  /** Times that pass while the cluster cannot be reached are made up for with one backup. */
  async takeDue(site: Site): Promise<void> {
    const { id: clusterId, nextBackupAt, backupSchedule, operation } = site.cluster;
    // Halfway through either, the state is not one to come back to.
    if (operation?.step === 'rebuild' || operation?.step === 'revoke') return;
    if (backupSchedule && nextBackupAt && nextBackupAt <= new Date()) {
      const next = { nextBackupAt: nextOccurrence(backupSchedule, 'UTC', new Date()) };
      const backup = { clusterId, source: 'schedule', status: 'pending' } as const;
      await this.records.cluster(site, next, () =>
        this.db.owned(ClusterBackup, 'backup').insert(backup),
      );
    }
    for (const backup of await this.rows.findBy({ clusterId, status: 'pending' }))
      await this.take(site, backup);
  }

  /** The newest that is available stays, however old, as does one that is being restored. */
  async prune({ run, cluster }: Site): Promise<void> {
    if (cluster.operation) return;
    const all = await this.rows.find({
      where: { clusterId: cluster.id },
      order: { position: 'DESC' },
    });
    const newest = all.find(({ status }) => status === 'available');
    const oldestMs = Date.now() - cluster.backupRetentionDays * DAY_MS;
    const old = all.filter(
      (it, at) =>
        it !== newest &&
        it.status !== 'pending' &&
        (at >= KEPT_BACKUPS || it.createdAt.getTime() < oldestMs),
    );
    if (old.length > 0) await run.write(() => this.drop(old));
  }

  /** In the transaction that gives up the state which they were to hold. */
  async failPending(clusterId: string): Promise<void> {
    const statusReason = 'The cluster was restored before it could be taken.';
    await this.rows.update({ clusterId, status: 'pending' }, { status: 'failed', statusReason });
  }

  /** In the transaction that drops the cluster. */
  async dropAll(clusterId: string): Promise<void> {
    await this.drop(await this.rows.findBy({ clusterId }));
  }

  /** What the cluster is being restored to, if anything. */
  async restored({ cluster: { operation } }: Site): Promise<BackupContent | undefined> {
    if (operation?.kind !== 'restore') return undefined;
    return (await this.rows.findOneBy({ id: operation.backupId }))?.content ?? undefined;
  }

  async readRestored(site: Site): Promise<AsyncIterable<Buffer> | undefined> {
    const content = await this.restored(site);
    return content && site.key.decrypt(this.blobs.read([content.blob]));
  }

  private async take(site: Site, { id }: ClusterBackup): Promise<void> {
    const { run, key, engine, cluster, running } = site;
    const [node, containerId] = [...running].find(([it]) => isControl(it) && it.isReady) ?? [];
    if (!node || !containerId) return;
    const facts = {
      address: node.address,
      version: node.version,
      generation: cluster.credentialsGeneration,
    };
    const end = (outcome: Partial<ClusterBackup>) =>
      run.write(async () => {
        await this.rows.update(id, outcome);
        await this.records.event(site, `backup_${outcome.status ?? ''}`, { backup_id: id });
      });
    try {
      const bytes = key.encrypt(this.driver.backUp(engine, containerId));
      await this.blobs.keep('clusters', bytes, (blob) =>
        end({ status: 'available', content: { blob, ...facts } }),
      );
    } catch (error) {
      currentContext().signal?.throwIfAborted();
      if (isDatabaseOutage(error)) throw error;
      if (error instanceof Outage) site.notes.push(`A backup waits. ${error.message}`);
      else await end({ status: 'failed', statusReason: storable(messageOf(error)) });
    }
  }

  private async drop(backups: ClusterBackup[]): Promise<void> {
    await this.rows.delete({ id: In(backups.map(({ id }) => id)) });
    await this.blobs.release(backups.flatMap(({ content }) => content?.blob ?? []));
  }
}
