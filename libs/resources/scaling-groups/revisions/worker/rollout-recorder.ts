import { Injectable } from '@nestjs/common';
import { Database, FOR_NO_KEY_UPDATE } from '#platform';
import type { Run } from '#reconcile';
import { History } from '#resources/history';
import { InstanceLogs } from '#resources/instances';
import { ScalingGroup } from '../../groups/group.entity.js';
import type { LaunchResults } from '../../members/worker/launch-backoff.js';
import type { MemberReview } from '../../members/worker/member-review.js';
import { lastLinesOf, LAST_OUTPUT_LINES } from '../../jobs/last-lines.js';
import { TemplatesService } from '../../templates/templates.service.js';
import { RevisionsStore } from '../revisions.store.js';
import type { RevisionEnd } from '../revisions.store.js';
import type { GateResults } from './rollout-gates.js';

/** How the group's latest rollout has ended, if it has. */
function endOf(
  group: ScalingGroup,
): (RevisionEnd & { status: 'SUCCEEDED' | 'FAILED' }) | undefined {
  const { template, provenTemplate, haltReason, failureCount, lastFailure, lastOutput } = group;
  const isProven = provenTemplate?.id === template.id;
  // A group that has never worked has no template to fall back on, so it fails without halting.
  const failure = haltReason ?? (failureCount > 0 && !isProven ? lastFailure : null);
  if (failure) return { status: 'FAILED', statusReason: failure, lastOutput };
  if (!group.isConverged || (!isProven && group.desiredCount > 0)) return undefined;
  const statusReason = isProven ? null : 'The group had no members, so it is untried.';
  return { status: 'SUCCEEDED', statusReason, lastOutput: null };
}

/** Writes how a rollout is going, unless the group has been given another template meanwhile. */
@Injectable()
export class RolloutRecorder {
  constructor(
    private readonly db: Database,
    private readonly history: History,
    private readonly templates: TemplatesService,
    private readonly revisions: RevisionsStore,
    private readonly logs: InstanceLogs,
  ) {}

  /**
   * Resolves to false if nothing could be saved.
   * @param reviews with a new failure, the last output of the member that it concerns is kept.
   */
  async save(
    run: Run,
    group: ScalingGroup,
    results: LaunchResults & GateResults,
    reviews: MemberReview[] = [],
  ): Promise<boolean> {
    if (Object.keys(results).length === 0) return true;
    const hasFailed = Boolean(results.lastFailure ?? results.haltReason);
    const lastOutput = hasFailed ? await this.outputAmong(group, reviews) : undefined;
    const fields = { ...(lastOutput !== undefined && { lastOutput }), ...results };
    return this.write(run, group, fields, async (current) => {
      if (results.provenTemplate) {
        await this.templates.release(group, current.provenTemplate, results.provenTemplate);
      }
      if (!results.haltReason || current.haltReason) return;
      await this.history.event('scaling_group.rollout_halted', group, {
        name: group.name,
        reason: results.haltReason,
        image: group.template.fields.image,
        template_version: group.template.number,
      });
    });
  }

  /** A rollout that has succeeded stays so, whatever becomes of its members. */
  async saveEnd(run: Run, group: ScalingGroup): Promise<void> {
    const end = endOf(group);
    if (!end || end.status === group.rolloutResult || group.rolloutResult === 'SUCCEEDED') return;
    await this.write(run, group, { rolloutResult: end.status }, () =>
      this.revisions.recordEnd(group.id, group.template.number, end),
    );
  }

  private async outputAmong({ template, canary }: ScalingGroup, reviews: MemberReview[]) {
    const failed = reviews.find(
      ({ member, fault }) =>
        member.templateId === template.id && (fault ?? member.id === canary?.memberId),
    );
    const text = failed && (await this.logs.lastOf(failed.member.id, LAST_OUTPUT_LINES));
    return text === undefined ? undefined : lastLinesOf(text);
  }

  private async write(
    run: Run,
    group: ScalingGroup,
    fields: Partial<ScalingGroup>,
    more: (current: ScalingGroup) => Promise<void>,
  ): Promise<boolean> {
    const isSaved = await run.write(async () => {
      const groups = this.db.unscoped(ScalingGroup);
      const current = await groups.findOneOrFail({
        where: { id: group.id },
        lock: FOR_NO_KEY_UPDATE,
      });
      if (current.template.number !== group.template.number) return false;
      await groups.update(group.id, fields);
      await more(current);
      return true;
    });
    if (isSaved) Object.assign(group, fields);
    return isSaved;
  }
}
