import { Injectable } from '@nestjs/common';
import { CommittedImages, Containers, Engine, nameOf } from '#drivers';
import { Database, SECOND_MS } from '#platform';
import { again, blocked, gone, Ledger } from '#reconcile';
import type { Outcome, Run } from '#reconcile';
import { Memberships } from '#resources/security-groups';
import { VolumeAttachments } from '#resources/volumes';
import { InstanceDependents } from '../instance-dependents.js';
import { Instance, memberOf } from '../instance.entity.js';
import { ownerOf } from './instance-context.js';

const SOON_MS = 200;

/** Removes a deleted instance's containers, and releases its volumes and security groups. */
@Injectable()
export class InstanceTeardown {
  constructor(
    private readonly db: Database,
    private readonly ledger: Ledger,
    private readonly engine: Engine,
    private readonly containers: Containers,
    private readonly committedImages: CommittedImages,
    private readonly attachments: VolumeAttachments,
    private readonly memberships: Memberships,
    private readonly dependents: InstanceDependents,
  ) {}

  async tearDown(instance: Instance, run: Run): Promise<Outcome> {
    const { id, hasRun, committedImage } = instance;
    const unfinished = await this.shutDownGracefully(instance, run);
    if (unfinished) return unfinished;
    if (!(await this.containers.removeAllOf(id))) return again(SOON_MS, 'It is being deleted.');
    if (hasRun) await this.committedImages.discard(id, committedImage);
    if (await this.dependents.haveTraffic(id)) {
      return blocked(SOON_MS, 'Waiting for its load balancers and its elastic IP to let it go.');
    }
    return gone(async () => {
      await this.attachments.release(id);
      await this.ledger.requestAll(await this.memberships.leaveAll(memberOf(instance)));
      this.dependents.notifyChanged([id]);
    });
  }

  /**
   * Drains the instance and waits out its grace period. Undefined once it may be removed. The
   * engine's own stop would occupy a slot for the whole wait.
   */
  private async shutDownGracefully(instance: Instance, run: Run): Promise<Outcome | undefined> {
    const { id, graceSeconds, signalledAt } = instance;
    if (graceSeconds === null || (await this.engine.isLost())) return undefined;
    const container = await this.containers.inspect(nameOf(ownerOf(instance)));
    if (container?.phase !== 'running') return undefined;
    if (await this.dependents.haveRequests(id)) return blocked(SOON_MS, 'It is being drained.');

    const since = signalledAt ?? new Date();
    if (!signalledAt) {
      await this.containers.sendStopSignal(container);
      await run.write(() => this.db.unscoped(Instance).update(id, { signalledAt: since }));
    }
    const leftMs = since.getTime() + graceSeconds * SECOND_MS - Date.now();
    if (leftMs <= 0) return undefined;
    const reason = `It has been told to stop, and has ${graceSeconds} s to do so.`;
    return blocked(Math.min(leftMs, signalledAt ? SECOND_MS : SOON_MS), reason);
  }
}
