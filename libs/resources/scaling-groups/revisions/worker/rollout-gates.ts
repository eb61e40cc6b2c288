import { Injectable } from '@nestjs/common';
import { Database, FOR_NO_KEY_UPDATE, SECOND_MS } from '#platform';
import type { Run } from '#reconcile';
import { Quotas } from '#resources/identity';
import { phaseAfterReleaseOf, ScalingGroup } from '../../groups/group.entity.js';
import { JobLauncher } from '../../jobs/job-launcher.js';
import { JobsStore } from '../../jobs/jobs.store.js';
import { apiErrorOf } from '../../members/worker/api-errors.js';
import type { GroupObservation } from '../../members/worker/member-observer.js';
import { describeTally, isWorse, tallyOf } from './canary.js';

const RELEASE_TIMEOUT_SECONDS = 3600;

export type GateResults = Partial<
  Pick<ScalingGroup, 'rolloutPhase' | 'canary' | 'haltReason' | 'lastOutput'>
>;

/** What a new template must pass before it replaces the members: its release command, and a canary. */
@Injectable()
export class RolloutGates {
  constructor(
    private readonly db: Database,
    private readonly quotas: Quotas,
    private readonly jobs: JobsStore,
    private readonly launcher: JobLauncher,
  ) {}

  /** Resolves to what has changed, for the caller to save if the group still has the template. */
  async check(group: ScalingGroup, observation: GroupObservation, run: Run): Promise<GateResults> {
    if (group.haltReason !== null || group.deletedAt) return {};
    if (group.rolloutPhase === 'release') return this.checkRelease(group, run);
    return group.rolloutPhase === 'canary' ? checkCanary(group, observation, Date.now()) : {};
  }

  private async checkRelease(group: ScalingGroup, run: Run): Promise<GateResults> {
    if (!group.releaseJobId) {
      // An earlier template's command runs to its end, since two migrations must not overlap.
      if (await this.jobs.hasUnfinished(group.id, 'release')) return {};
      const error = await apiErrorOf(run.write(() => this.startRelease(group)));
      return error ? { haltReason: `Its release command could not start. ${error.message}` } : {};
    }
    const job = await this.jobs.get(group.releaseJobId);
    if (!job.finishedAt) return {};
    if (job.status === 'SUCCEEDED') return { rolloutPhase: phaseAfterReleaseOf(group) };
    return {
      haltReason: `Its release command failed. ${job.statusReason}`,
      lastOutput: await this.jobs.lastOutputOf(job),
    };
  }

  /** The job commits together with its id in the group's row, so it is started only once. */
  private async startRelease({ id, template }: ScalingGroup): Promise<void> {
    await this.quotas.lock();
    const groups = this.db.unscoped(ScalingGroup);
    const group = await groups.findOneOrFail({ where: { id }, lock: FOR_NO_KEY_UPDATE });
    const cmd = template.fields.release_command;
    if (group.template.id !== template.id || group.releaseJobId || !cmd) return;
    const request = { cmd, timeout_seconds: RELEASE_TIMEOUT_SECONDS };
    const { row } = await this.launcher.launch(group, template, request, 'release');
    await groups.update(id, { releaseJobId: row.id });
  }
}

function checkCanary(
  group: ScalingGroup,
  { reviews, balancer }: GroupObservation,
  nowMs: number,
): GateResults {
  if (phaseAfterReleaseOf(group) !== 'canary') return { rolloutPhase: 'members', canary: null };
  const review = reviews.find(({ member }) => member.templateId === group.template.id);
  if (review?.fault) return { haltReason: review.fault };
  if (review?.member.state !== 'ready' || !balancer?.hasFreshReading) return {};

  const memberId = review.member.id;
  const current = Object.fromEntries([...balancer.targets].map(([id, it]) => [id, it.counts]));
  const { canary } = group;
  if (canary?.memberId !== memberId) {
    return { canary: { memberId, startedMs: nowMs, baseline: current } };
  }
  const tally = tallyOf(memberId, canary.baseline, current);
  const isAtEnd = nowMs - canary.startedMs >= group.pacing.canary_seconds * SECOND_MS;
  if (isWorse(tally, isAtEnd)) return { haltReason: describeTally(tally) };
  return isAtEnd ? { rolloutPhase: 'members', canary: null } : {};
}
