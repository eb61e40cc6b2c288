import { Injectable } from '@nestjs/common';
import { Containers } from '#drivers';
import { again, done } from '#reconcile';
import type { Outcome, Run } from '#reconcile';
import { HostPorts, Placements } from '#resources/hosts';
import { VolumeAttachments } from '#resources/volumes';
import { Instance } from '../instance.entity.js';
import { InstanceObserver } from './instance-observer.js';

const SOON_MS = 200;

/** Handles instances that cannot be launched as requested. */
@Injectable()
export class AbandonedLaunches {
  constructor(
    private readonly containers: Containers,
    private readonly hostPorts: HostPorts,
    private readonly placements: Placements,
    private readonly attachments: VolumeAttachments,
    private readonly observer: InstanceObserver,
  ) {}

  /**
   * A tenant's mistake is not retried. The instance ends as ERROR, and releases its quota, ports
   * and capacity.
   */
  async abandon(instance: Instance, run: Run, reason: string): Promise<Outcome> {
    if (!(await this.containers.removeAllOf(instance.id))) return again(SOON_MS, reason);
    await run.write(async () => {
      if (await this.observer.recordAbandoned(instance, reason)) {
        await this.hostPorts.release(instance.id);
        await this.placements.release(instance.id);
      }
    });
    return done();
  }

  /** An abandoned instance's volumes and groups can still be changed, for a later start. */
  async reconcile({ id, generation, settledGeneration }: Instance, run: Run): Promise<Outcome> {
    if (!(await this.containers.removeAllOf(id))) return done(SOON_MS);
    if (settledGeneration === generation) return done();
    await run.write(async () => {
      const held = await this.attachments.heldBy(id);
      await this.attachments.confirm(held.filter((it) => it.attachment === 'detaching'));
    });
    return done();
  }
}
