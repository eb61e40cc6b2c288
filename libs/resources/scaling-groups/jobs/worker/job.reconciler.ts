import { Injectable } from '@nestjs/common';
import {
  BYTES_PER_MB,
  Database,
  Handles,
  onBehalfOf,
  PubSub,
  SECOND_MS,
  wouldChange,
} from '#platform';
import { again, gone, Ledger, Reconciler } from '#reconcile';
import type { Outcome, Run, Setback } from '#reconcile';
import { History } from '#resources/history';
import { InstanceLogs, INSTANCES_CHANGED, InstancesService } from '#resources/instances';
import type { Instance } from '#resources/instances';
import { GROUP } from '../../groups/group.entity.js';
import { JOB, outputTopic } from '../job.entity.js';
import type { Job } from '../job.entity.js';
import { JobsStore } from '../jobs.store.js';
import { storable } from '../last-lines.js';
import { endOf, stopOf, withoutInstance } from './job-progress.js';
import type { JobEnd } from './job-progress.js';

const COPY_EVERY_MS = SECOND_MS / 2;
const MAX_OUTPUT_MB = 4;
const MAX_OUTPUT_BYTES = MAX_OUTPUT_MB * BYTES_PER_MB;
const OUTPUT_HAS_GAP =
  '\n[Output came faster than it could be copied, and some is missing here.]\n';
const OUTPUT_IS_CUT = `\n[The output has passed ${MAX_OUTPUT_MB} MiB, and the rest is not kept.]\n`;

/**
 * Follows a job's instance, and copies its output to Postgres. The instance's own reconciler runs
 * the command, and never starts it a second time.
 */
@Injectable()
export class JobReconciler extends Reconciler {
  readonly kind = JOB;

  constructor(
    private readonly db: Database,
    private readonly ledger: Ledger,
    private readonly pubSub: PubSub,
    private readonly store: JobsStore,
    private readonly instances: InstancesService,
    private readonly logs: InstanceLogs,
    private readonly history: History,
  ) {
    super();
  }

  async reconcile(run: Run): Promise<Outcome> {
    const job = await this.store.find(run.id);
    if (!job || job.finishedAt) return gone();
    return onBehalfOf(job, `job ${job.id}`, () => this.follow(job, run));
  }

  override async explain(id: string, { reason, isFailure }: Setback): Promise<void> {
    if (isFailure) await this.store.update(id, { statusReason: reason });
  }

  @Handles(INSTANCES_CHANGED)
  async remindJobsOf(instanceIds: string[]): Promise<void> {
    await this.ledger.remind(JOB, await this.store.idsOfInstances(instanceIds));
  }

  private async follow(job: Job, run: Run): Promise<Outcome> {
    // The instance is read before its output, so that the last lines are not missed.
    const [instance] = await this.instances.among([job.instanceId]);
    if (!instance || instance.deletedAt) return this.finish(job, withoutInstance(job), run);
    const end = endOf(job, instance, Date.now());
    if (instance.containerId && instance.status !== 'ERROR') {
      while ((await this.copyOutput(job, instance, run)) && end);
    }
    if (end) return this.finish(job, end, run);

    if (instance.wanted === 'running' && stopOf(job, Date.now())) {
      await run.write(() => this.instances.stop({ ref: instance.id }));
    }
    const progress = instance.hasRun
      ? ({ status: 'RUNNING', statusReason: null } as const)
      : { statusReason: instance.statusReason };
    if (wouldChange(job, progress)) await run.write(() => this.store.update(job.id, progress));
    return again(COPY_EVERY_MS, 'Its command has not ended.');
  }

  /** Each piece commits with its cursor, so none is lost or repeated. False if there was none. */
  private async copyOutput(job: Job, instance: Instance, run: Run): Promise<boolean> {
    if (job.outputBytes > MAX_OUTPUT_BYTES) return false;
    const { text, cursor, hasGap } = await this.logs.after(instance, job.outputCursor ?? undefined);
    if (!text) return false;
    const bytes = Buffer.from(hasGap ? OUTPUT_HAS_GAP + text : text);
    const copied = { outputCursor: cursor, outputBytes: job.outputBytes + bytes.length };
    const kept = bytes.subarray(0, MAX_OUTPUT_BYTES - job.outputBytes).toString();
    const content = storable(kept) + (copied.outputBytes > MAX_OUTPUT_BYTES ? OUTPUT_IS_CUT : '');
    await run.write(async () => {
      await this.store.update(job.id, copied);
      await this.store.appendOutput(job.id, content);
      this.db.afterCommit(() => this.pubSub.publish(outputTopic(job.id)));
    });
    Object.assign(job, copied);
    return true;
  }

  private async finish(job: Job, end: JobEnd, run: Run): Promise<Outcome> {
    const { id, groupId, instanceId, cause } = job;
    await run.write(async () => {
      const instance = await this.instances.lockAny(instanceId);
      if (instance && !instance.deletedAt) await this.instances.delete({ ref: instanceId });
      await this.store.update(id, { ...end, finishedAt: new Date() });
      const details = { group_id: groupId, cause, reason: end.statusReason ?? undefined };
      await this.history.event(`job.${end.status.toLowerCase()}`, job, details);
      this.ledger.remindAfterCommit(GROUP, [groupId]);
      this.db.afterCommit(() => this.pubSub.publish(outputTopic(id)));
    });
    return gone();
  }
}
