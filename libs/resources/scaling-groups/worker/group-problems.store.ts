import { Injectable } from '@nestjs/common';
import { Database, Handles } from '#platform';
import { withReason } from '#reconcile';
import { CRASH_LOOP_RESTARTS } from '#resources/instances';
import { healthProblemsOf, observe, PROBLEMS, subjectOf, whereTroubled } from '#resources/model';
import type { Problem, ProblemSubject } from '#resources/model';
import { healthOf } from '../groups/group-health.js';
import { ScalingGroup } from '../groups/group.entity.js';
import type { GroupCondition } from '../groups/group.entity.js';

const TROUBLED = whereTroubled("conditions <> '[]' OR unready_count > 0");

const has = ({ conditions }: ScalingGroup, wanted: GroupCondition['type']) =>
  conditions.some(({ type }) => type === wanted);

function problemsOf(group: ScalingGroup, isInCrashLoop: boolean): Problem[] {
  const { readyCount, unreadyCount, desiredCount, conditions, loadBalancerId, vpcId } = group;
  const isDown = readyCount === 0 && desiredCount > 0;
  // If the members from the template that worked are down too, the halt is not the news.
  const isHalted = has(group, 'RolloutHalted') && !(isDown && group.provenTemplate);
  const isBalancersFault =
    has(group, 'BalancerUnavailable') && conditions.length === 1 && unreadyCount === 0;
  return healthProblemsOf(subjectOf('scaling group', group), observe(group, healthOf(group)), {
    ...(isInCrashLoop && { rule: 'crash_loop' }),
    ...(isHalted && { rule: 'rollout_halted' }),
    isDown,
    causeIds: isBalancersFault ? [vpcId, loadBalancerId] : [vpcId],
    effectIds: isBalancersFault ? [] : [loadBalancerId],
  });
}

@Injectable()
export class GroupProblemsStore {
  constructor(private readonly db: Database) {}

  @Handles(PROBLEMS)
  async findUnhealthy(watchedIds: string[]): Promise<Problem[]> {
    const groups = await this.db.prepared.find(ScalingGroup, TROUBLED, [watchedIds]);
    const crashing = await this.inCrashLoop(groups.filter((it) => has(it, 'MembersRestarting')));
    return groups.flatMap((group) => problemsOf(group, crashing.has(group.id)));
  }

  /**
   * The groups whose last one-off job has failed, for a day at most. A release command's failure halts
   * its rollout, and a cron job has alerts of its own.
   */
  @Handles(PROBLEMS)
  async findFailedJobs(watchedIds: string[]): Promise<Problem[]> {
    type Row = ProblemSubject & { jobId: string; reason: string | null };
    const groups = await this.db.prepared.query<Row>(
      `SELECT own.id, tenant_id AS "tenantId", name, last.id AS "jobId", last.status_reason AS reason
       FROM scaling_groups own, LATERAL (
         SELECT id, status, status_reason FROM jobs
         WHERE group_id = own.id AND cause = 'request' AND status IN ('SUCCEEDED', 'FAILED')
           AND finished_at > now() - interval '1 day'
         ORDER BY position DESC LIMIT 1) last
       WHERE last.status = 'FAILED' AND own.id = ANY($1::uuid[] || ARRAY(
         SELECT group_id FROM jobs
         WHERE finished_at > now() - interval '10 minutes' AND status = 'FAILED' AND cause = 'request'))`,
      [watchedIds],
    );
    return groups.map((group) => ({
      rule: 'job_failed',
      subject: subjectOf('scaling group', group),
      reason: withReason(`Its job ${group.jobId} failed.`, group.reason),
    }));
  }

  private async inCrashLoop(groups: ScalingGroup[]): Promise<Set<string>> {
    if (groups.length === 0) return new Set();
    const rows = await this.db.prepared.query<{ id: string }>(
      'SELECT group_id AS id FROM scaling_group_members WHERE group_id = ANY($1) AND restarts >= $2',
      [groups.map(({ id }) => id), CRASH_LOOP_RESTARTS],
    );
    return new Set(rows.map(({ id }) => id));
  }
}
