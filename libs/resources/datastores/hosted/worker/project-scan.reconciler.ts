import { Injectable } from '@nestjs/common';
import type { OnApplicationBootstrap } from '@nestjs/common';
import { isUUID } from 'class-validator';
import { NeonApi, NeonProjects } from '#drivers';
import type { NeonProject } from '#drivers';
import { Database, log, MINUTE_MS } from '#platform';
import { done, Ledger, Reconciler } from '#reconcile';
import type { Outcome, Run, Setback } from '#reconcile';
import { PROJECT_SCAN } from '../hosted-account.entity.js';
import { HostedAccountStore } from '../hosted-account.store.js';
import { HostedProject } from '../hosted-project.entity.js';

const MAX_NAMED_ORPHANS = 10;

/**
 * Removes the projects that late requests have made: a second one for a database, or one for a
 * deleted database. Nobody was given their logins. A project with an unknown id may hold data from
 * before a restore of the control database, so that one is only reported.
 */
@Injectable()
export class ProjectScanReconciler extends Reconciler implements OnApplicationBootstrap {
  readonly kind = PROJECT_SCAN;

  constructor(
    private readonly db: Database,
    private readonly ledger: Ledger,
    private readonly api: NeonApi,
    private readonly neon: NeonProjects,
    private readonly account: HostedAccountStore,
  ) {
    super();
  }

  /** So the tier is available as soon as this worker is ready. */
  async onApplicationBootstrap(): Promise<void> {
    await this.db.transaction(async () => {
      await this.account.recordKey(this.api.isConfigured);
      const account = await this.account.find();
      if (account?.hasKey) await this.ledger.request(PROJECT_SCAN, account);
    });
  }

  async reconcile(run: Run): Promise<Outcome> {
    const account = await this.account.find();
    if (!account?.hasKey) return done();
    const projects = (await this.neon.list()).projects.filter(({ ownerId }) => isUUID(ownerId));
    const rows = await this.db.unscoped(HostedProject).find();
    const chosen = new Map(rows.map(({ datastoreId, projectId }) => [datastoreId, projectId]));
    const states = await this.ledger.statesOf(projects.map(({ ownerId }) => ownerId));

    const orphans: NeonProject[] = [];
    for (const project of projects) {
      const { id, ownerId } = project;
      if (states.get(ownerId) === 'deleted' || (chosen.get(ownerId) ?? id) !== id) {
        await this.neon.remove(id);
        log.info({ project_id: id, resource_id: ownerId }, 'removed a surplus project at Neon');
      } else if (!chosen.has(ownerId)) orphans.push(project);
    }
    const fault = describeOrphans(orphans);
    if (fault !== account.fault) await run.write(() => this.account.recordFault(fault));
    return done(MINUTE_MS);
  }

  override explain(_: string, { reason }: Setback): Promise<void> {
    return this.account.recordFault(reason);
  }
}

function describeOrphans(orphans: NeonProject[]): string | null {
  if (orphans.length === 0) return null;
  const ids = orphans.slice(0, MAX_NAMED_ORPHANS).map(({ id }) => id);
  return `No database has these projects: ${ids.join(', ')}. Delete or rename them at Neon.`;
}
