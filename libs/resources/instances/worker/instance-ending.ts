import { Injectable } from '@nestjs/common';
import { CommittedImages, Containers, Engine, nameOf } from '#drivers';
import { Database, SECOND_MS } from '#platform';
import { again, blocked, done, gone, Ledger } from '#reconcile';
import type { Outcome, Run } from '#reconcile';
import { HostPorts, Placements } from '#resources/hosts';
import { Memberships } from '#resources/security-groups';
import { Attachments } from '#resources/volumes';
import { InstanceDependents } from '../instance-dependents.js';
import { Instance, memberOf } from '../instance.entity.js';
import { InstanceObserver } from './instance-observer.js';
import { ownerOf } from './plan.js';

const SOON_MS = 200;

/** Gives back what an instance holds, when it is deleted or cannot be launched. */
@Injectable()
export class InstanceEnding {
  constructor(
    private readonly db: Database,
    private readonly ledger: Ledger,
    private readonly engine: Engine,
    private readonly containers: Containers,
    private readonly committedImages: CommittedImages,
    private readonly hostPorts: HostPorts,
    private readonly placements: Placements,
    private readonly attachments: Attachments,
    private readonly memberships: Memberships,
    private readonly dependents: InstanceDependents,
    private readonly observer: InstanceObserver,
  ) {}

  /** The tenant's mistake is no dead letter. It ends as ERROR, and gives back what it held. */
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

  /** Its volumes and groups can still be changed, for a later start. */
  async keepAbandoned({ id, generation, settledGeneration }: Instance, run: Run): Promise<Outcome> {
    if (!(await this.containers.removeAllOf(id))) return done(SOON_MS);
    if (settledGeneration === generation) return done();
    await run.write(async () => {
      const held = await this.attachments.of(id);
      await this.attachments.confirm(held.filter((it) => it.attachment === 'detaching'));
    });
    return done();
  }

  async tearDown(instance: Instance, run: Run): Promise<Outcome> {
    const { id, hasRun, committedImage } = instance;
    const winding = await this.windDown(instance, run);
    if (winding) return winding;
    if (!(await this.containers.removeAllOf(id))) return again(SOON_MS, 'It is being deleted.');
    if (hasRun) await this.committedImages.discard(id, committedImage);
    if (await this.dependents.haveTraffic(id)) {
      return blocked(SOON_MS, 'Waiting for its load balancers and its elastic IP to let it go.');
    }
    return gone(async () => {
      await this.attachments.release(id);
      await this.ledger.requestAll(await this.memberships.forget(memberOf(instance)));
      this.dependents.notifyChanged([id]);
    });
  }

  /** Undefined once it may be removed. The engine's own stop would hold a slot for the whole wait. */
  private async windDown(instance: Instance, run: Run): Promise<Outcome | undefined> {
    const { id, graceSeconds, signalledAt } = instance;
    if (graceSeconds === null || (await this.engine.isLost())) return undefined;
    const container = await this.containers.inspect(nameOf(ownerOf(instance)));
    if (container?.phase !== 'running') return undefined;
    if (await this.dependents.haveTraffic(id)) return blocked(SOON_MS, 'It is being drained.');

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
