import { Injectable } from '@nestjs/common';
import { Containers } from '../docker/containers.js';
import { HelperContainers } from '../docker/helper-containers.js';
import { DatabaseDumps, dataMount } from './database-dumps.js';
import type { ServerPlan } from './server-plan.js';

/** Copies a server's data into a newer major version's format, beside the original on its volume. */
@Injectable()
export class MajorUpgrades {
  constructor(
    private readonly containers: Containers,
    private readonly helpers: HelperContainers,
    private readonly dumps: DatabaseDumps,
  ) {}

  /** The old server must be running on the volume, read-only and as an upgrade's source. */
  copy(next: ServerPlan, volume: string, id: string): Promise<void> {
    return this.runHelper('upgrade_read_only', next, volume, id);
  }

  /** As `copy`, on a volume that no server is using. The old server runs in a helper without a network. */
  async rehearse(old: ServerPlan, next: ServerPlan, volume: string, id: string): Promise<void> {
    const plan = { ...old, isUpgradeSource: true };
    const owner = { id, work: 'old-version' };
    const server = await this.dumps.helperFor(plan, owner, dataMount(plan, volume), 'boot');
    await this.helpers.unstarted(server, async (containerId) => {
      await this.containers.start(containerId);
      await this.runHelper('upgrade', next, volume, id);
    });
  }

  private async runHelper(command: string, next: ServerPlan, volume: string, id: string) {
    const owner = { id, work: 'new-version' };
    await this.helpers.streamInput(
      await this.dumps.helperFor(next, owner, dataMount(next, volume), command),
    );
  }
}
