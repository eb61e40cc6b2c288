import { Injectable } from '@nestjs/common';
import { Database, FOR_NO_KEY_UPDATE } from '#platform';
import { blocked, done } from '#reconcile';
import type { Outcome, Run } from '#reconcile';
import { Placements, CAPACITY_RECHECK_MS } from '#resources/hosts';
import { VolumeAttachments } from '#resources/volumes';
import { InstanceDependents } from '../instance-dependents.js';
import { InstancePlacement } from '../instance-placement.js';
import { Instance } from '../instance.entity.js';

/** Finds a host for an instance that fitted on none at its launch. */
@Injectable()
export class InstanceScheduler {
  constructor(
    private readonly db: Database,
    private readonly placements: Placements,
    private readonly attachments: VolumeAttachments,
    private readonly placement: InstancePlacement,
    private readonly dependents: InstanceDependents,
  ) {}

  async placeWaiting({ id, wanted, generation }: Instance, run: Run): Promise<Outcome> {
    const instances = () => this.db.unscoped(Instance);
    const obstacle = await run.write(async () => {
      // The row is locked, so that no volume is attached to the instance on the host that it is
      // leaving.
      const instance = await instances().findOneOrFail({ where: { id }, lock: FOR_NO_KEY_UPDATE });
      const { hostId, obstacle } = await this.placements.move(
        id,
        await this.placement.constraintsOf(instance),
      );
      if (obstacle) return obstacle;
      await instances().update(id, { hostId, awaitsCapacity: false, statusReason: null });
      await this.attachments.moveUnusedTo(id, hostId);
      this.dependents.notifyChanged([id]);
      return undefined;
    });
    if (!obstacle) return blocked(0, 'It has been given a host.');
    if (wanted !== 'stopped') return blocked(CAPACITY_RECHECK_MS, obstacle);
    const stopped = { status: 'STOPPED', statusReason: obstacle } as const;
    await run.write(() => instances().update({ id, generation }, stopped));
    return done();
  }
}
