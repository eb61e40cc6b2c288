import { Injectable } from '@nestjs/common';
import { DamagedBlob, Database } from '#platform';
import { storable } from '#reconcile';
import { ClusterBackup } from '../../backups/backup.entity.js';
import { CREDENTIALS_PLACE } from '../../cluster/cluster.entity.js';
import type { Cluster, Operation } from '../../cluster/cluster.entity.js';
import { ClusterNode, isControl } from '../../nodes/node.entity.js';
import { latestOf } from '../../cluster/releases.js';
import { Backups } from '../../backups/worker/cluster-backups.js';
import { Machines } from '../../nodes/worker/node-containers.js';
import { noting } from '../../nodes/worker/node-lifecycle.js';
import { Records } from '../../cluster/worker/cluster-recorder.js';
import { isOverdue, isWhole, seenOf } from '../../cluster/worker/cluster-context.js';
import type { Contact, Site } from '../../cluster/worker/cluster-context.js';

type Of<Kind> = Extract<Operation, { kind: Kind }>;

/** Takes a cluster's operation one stored step further. */
@Injectable()
export class OperationSteps {
  constructor(
    private readonly db: Database,
    private readonly machines: Machines,
    private readonly backups: Backups,
    private readonly records: Records,
  ) {}

  async advance(site: Site, contact?: Contact): Promise<void> {
    const { operation, sealedCredentials } = site.cluster;
    if (operation?.kind === 'upgrade') return this.upgrade(site, operation, contact);
    if (operation?.kind === 'restore') return this.restore(site, operation, contact);
    if (!contact) return;
    if (operation) await noting(site, 'Its credentials', this.rotate(site, operation, contact));
    else if (!sealedCredentials && isWhole(site))
      await noting(site, 'Its credentials', this.issue(site, contact, null));
  }

  private async rotate(site: Site, { step }: Of<'rotate'>, contact: Contact): Promise<void> {
    if (step === 'issue') return this.issue(site, contact, { kind: 'rotate', step: 'revoke' });
    await contact.api.revokeCredentialsExcept(site.cluster.credentialsGeneration);
    await this.end(site, 'credentials_rotated');
  }

  /** The front takes them up in the next turn. */
  private async issue(site: Site, { api }: Contact, operation: Operation | null): Promise<void> {
    const generation = site.cluster.credentialsGeneration + 1;
    const sealedCredentials = site.key.seal(
      await api.issueCredentials(generation),
      CREDENTIALS_PLACE,
    );
    await this.records.cluster(site, {
      credentialsGeneration: generation,
      sealedCredentials,
      operation,
    });
    site.notes.push('Its credentials are being put in place.');
  }

  /** Control nodes go first. Each keeps its disk, and the next waits until all are ready again. */
  private async upgrade(site: Site, operation: Of<'upgrade'>, contact?: Contact): Promise<void> {
    const { version, step } = operation;
    if (step === 'fetch') return contact && this.prepareUpgrade(site, operation);
    const late = site.nodes.find(
      (it) => it.cause === 'upgrade' && it.phase === 'joining' && isOverdue(site, it),
    );
    if (late) return this.takeBack(site, late, contact !== undefined);
    if (!contact || !isWhole(site)) return;
    const old = site.nodes.filter((node) => node.version !== version);
    const next = old.find(isControl) ?? old[0];
    if (!next) return this.end(site, 'upgraded', { version });
    const start = isControl(next)
      ? ({ version, phase: 'joining' } as const)
      : ({ phase: 'draining' } as const);
    await this.records.node(site, next, { ...start, cause: 'upgrade', since: new Date() });
  }

  /** A control node may have changed its data for the new version, so that is not used again. */
  private async takeBack(site: Site, node: ClusterNode, hasAnswered: boolean): Promise<void> {
    const { version, controlAddresses } = site.cluster;
    const words = await this.machines.lastWordsOf(node);
    // It outlasts the remedy, and is written before that has done anything.
    const why = (remedy: string) =>
      `${node.name} did not come up on ${node.version}, so ${remedy} was begun.${words}`;
    const change = (to: Partial<ClusterNode>) => () =>
      this.db.unscoped(ClusterNode).update(node.id, { ...to, cause: 'repair', since: new Date() });
    if (isControl(node) && controlAddresses.length > 1 && hasAnswered) {
      return this.abandon(site, why('its replacement'), change({ phase: 'leaving' }));
    }
    const backup = isControl(node) && !hasAnswered && (await this.backupBeforeUpgrade(site));
    if (!backup) return this.abandon(site, why(`its return to ${version}`), change({ version }));
    const restore = { kind: 'restore', backupId: backup.id, step: 'verify' } as const;
    await this.abandon(site, why('a restore of the backup from before'), undefined, restore);
  }

  private backupBeforeUpgrade({ cluster }: Site): Promise<ClusterBackup | null> {
    const where = { clusterId: cluster.id, source: 'upgrade' } as const;
    return this.db.unscoped(ClusterBackup).findOne({ where, order: { position: 'DESC' } });
  }

  private async prepareUpgrade(site: Site, operation: Of<'upgrade'>): Promise<void> {
    const backup = await this.backupBeforeUpgrade(site);
    if (backup?.status === 'pending') return;
    const fault =
      backup?.status === 'failed'
        ? `The backup before the upgrade failed. ${backup.statusReason ?? ''}`
        : await this.machines.imageFault(site, operation.version);
    if (fault) return this.abandon(site, fault);
    await this.records.cluster(site, { operation: { ...operation, step: 'roll' } });
  }

  /** The control nodes are made anew from the backup. Workers stay, with their disks. */
  private async restore(site: Site, operation: Of<'restore'>, contact?: Contact): Promise<void> {
    if (operation.step === 'verify') return this.beginRestore(site, operation);
    if (!contact) return;
    // A kubelet registers only as it starts, and the backup knows no node that came after it.
    if (site.cluster.silentSince)
      await this.machines.restart(site, (node) => !isControl(node) && !seenOf(contact, node));
    if (!isWhole(site)) return;
    // The restored state would accept credentials that have been ended since, and not the present ones.
    const isStale =
      (await this.backups.restored(site))?.generation !== site.cluster.credentialsGeneration;
    await this.end(
      site,
      'restored',
      isStale ? { operation: { kind: 'rotate', step: 'issue' } } : {},
    );
  }

  private async beginRestore(site: Site, operation: Of<'restore'>): Promise<void> {
    const { id, version } = site.cluster;
    const content = await this.backups.restored(site);
    const damage = content ? await this.damageOf(site) : 'it has been deleted';
    if (damage)
      return this.abandon(site, `The backup is damaged, and nothing was changed: ${damage}.`);
    const fault = await this.machines.imageFault(
      site,
      latestOf([version, content?.version ?? version]),
    );
    if (fault) return this.abandon(site, `Nothing was changed. ${fault}`);

    const anew = { condition: 'repairing', silentSince: new Date() } as const;
    await this.records.cluster(
      site,
      { operation: { ...operation, step: 'rebuild' }, ...anew },
      async () => {
        await this.backups.failPending(id);
        await this.db.query(
          `UPDATE cluster_nodes SET cause = 'user', is_ready = false, since = now(),
           phase = CASE WHEN group_id IS NULL OR phase = 'leaving' THEN 'leaving' ELSE 'joining' END
         WHERE cluster_id = $1`,
          [id],
        );
      },
    );
  }

  private async damageOf(site: Site): Promise<string | undefined> {
    try {
      for await (const _ of (await this.backups.readRestored(site)) ?? []);
      return undefined;
    } catch (error) {
      if (!(error instanceof DamagedBlob)) throw error;
      return error.message;
    }
  }

  private end(site: Site, what: string, changes: Partial<Cluster> = {}): Promise<void> {
    return this.records.cluster(site, { operation: null, ...changes }, () =>
      this.records.event(site, what),
    );
  }

  private abandon(
    site: Site,
    why: string,
    also?: () => Promise<unknown>,
    operation: Operation | null = null,
  ): Promise<void> {
    const lastError = storable(why);
    const kind = site.cluster.operation?.kind ?? '';
    return this.records.cluster(site, { operation, lastError }, async () => {
      await also?.();
      await this.records.event(site, `${kind}_failed`, { reason: lastError });
    });
  }
}
