import { Injectable } from '@nestjs/common';
import { HOUR_MS, SECOND_MS } from '#platform';
import { LeaderTask } from '#reconcile';
import type { Term } from '#reconcile';
import { Blobs } from '#resources/blobs';
import { KnownHosts } from '#resources/hosts';
import { LogsStore } from '../../logs.store.js';
import { SourcesStore } from '../../sources.store.js';
import { LogSettingsStore } from '../log-settings.store.js';
import type { TenantLimits } from '../log-settings.store.js';

const BATCH = 1000;

/** Deletes each tenant's oldest lines, beyond its retention or its cap. */
@Injectable()
export class LogRetentionTask extends LeaderTask {
  readonly everyMs = 30 * SECOND_MS;
  private tidiedAtMs = -Infinity;

  constructor(
    private readonly settings: LogSettingsStore,
    private readonly logs: LogsStore,
    private readonly sources: SourcesStore,
    private readonly blobs: Blobs,
    private readonly hosts: KnownHosts,
  ) {
    super();
  }

  async perform(term: Term): Promise<void> {
    for (const limits of await this.settings.exceeded()) {
      while ((await term.write(() => this.deleteBatch(limits))) === BATCH);
    }
    if (performance.now() - this.tidiedAtMs < HOUR_MS) return;
    await this.sources.markGoneUnlessOn(this.hosts.all.map(({ id }) => id));
    await this.sources.deleteUnused();
    await this.logs.deleteUnused();
    this.tidiedAtMs = performance.now();
  }

  private async deleteBatch(limits: TenantLimits): Promise<number> {
    const deleted = await this.settings.deleteExcess(limits, BATCH);
    await this.blobs.release(deleted.filter((blob) => blob !== null));
    return deleted.length;
  }
}
