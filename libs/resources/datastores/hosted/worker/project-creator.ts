import { Injectable } from '@nestjs/common';
import { NeonBusy, NeonProjects, NeonRefusal } from '#drivers';
import type { NewProject } from '#drivers';
import { Database, databaseNow, Outage, SECOND_MS } from '#platform';
import type { Run } from '#reconcile';
import { HostedProject } from '../hosted-project.entity.js';

/** A request whose answer was lost gets this long to show in the list of projects. */
const LOST_REQUEST_WAIT_MS = 10 * SECOND_MS;

/** Makes one project for a database, although Neon has no idempotency key. */
@Injectable()
export class ProjectCreator {
  constructor(
    private readonly db: Database,
    private readonly neon: NeonProjects,
  ) {}

  /** Resolves to the project's id, or to undefined while an earlier request may yet take effect. */
  async ensure(wanted: NewProject, run: Run): Promise<string | undefined> {
    const rows = this.db.unscoped(HostedProject);
    const datastoreId = wanted.ownerId;
    const record = (fields: Partial<HostedProject>) =>
      run.write(() => rows.upsert({ datastoreId, ...fields }, ['datastoreId']));
    const row = await rows.findOneBy({ datastoreId });
    if (row?.projectId) return row.projectId;

    let [project] = await this.allOf(datastoreId);
    if (!project) {
      const waitedMs = databaseNow().getTime() - (row?.requestedAt?.getTime() ?? 0);
      if (waitedMs < LOST_REQUEST_WAIT_MS) return undefined;
      await record({ requestedAt: databaseNow() });
      project = await this.neon.create(wanted).catch(async (error: unknown) => {
        const hasNotActed = error instanceof NeonBusy || error instanceof NeonRefusal;
        if (hasNotActed) await record({ requestedAt: null });
        throw error;
      });
    }
    await record({ projectId: project.id });
    return project.id;
  }

  /** A project that a late request makes after this is removed by the scan. */
  async remove(datastoreId: string): Promise<void> {
    const row = await this.db.unscoped(HostedProject).findOneBy({ datastoreId });
    if (row?.projectId) await this.neon.remove(row.projectId);
    else if (row?.requestedAt) {
      for (const { id } of await this.allOf(datastoreId)) await this.neon.remove(id);
    }
  }

  private async allOf(datastoreId: string) {
    const { projects, isComplete } = await this.neon.list(datastoreId);
    if (projects.length > 0 || isComplete) return projects;
    throw new Outage('Neon cannot list all of its projects now.');
  }
}
