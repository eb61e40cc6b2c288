import { Injectable } from '@nestjs/common';
import { Database } from '#platform';
import { ScalingGroup } from './group.entity.js';

/** The fields of a group that a change of its desired count reads. */
export type ScalableGroup = Pick<
  ScalingGroup,
  'id' | 'tenantId' | 'userId' | 'name' | 'version' | 'desiredCount'
>;

@Injectable()
export class GroupsStore {
  constructor(private readonly db: Database) {}

  /** Resolves to the new generation, or to undefined if the group has changed since it was read. */
  async setDesiredCount(
    { id, version, desiredCount }: ScalableGroup,
    count: number,
    isBaseline: boolean,
  ): Promise<number | undefined> {
    const [changed] = await this.db.query<{ generation: number }>(
      `UPDATE scaling_groups SET
         desired_count = $4, baseline_count = CASE WHEN $5 THEN $4 ELSE baseline_count END,
         generation = generation + 1, work_error = NULL, last_scaled_at = now(), updated_at = now()
       WHERE id = $1 AND version = $2 AND desired_count = $3 RETURNING generation`,
      [id, version, desiredCount, count, isBaseline],
    );
    return changed?.generation;
  }

  /** Sets `woken_at` on each group that a request to this balancer wakes, and returns them. */
  markWokenBehind(loadBalancerId: string): Promise<ScalableGroup[]> {
    return this.db.query<ScalableGroup>(
      `UPDATE scaling_groups SET woken_at = now()
       WHERE load_balancer_id = $1 AND deleted_at IS NULL AND (pacing->'hold_seconds')::integer > 0
       RETURNING id, tenant_id AS "tenantId", user_id AS "userId", name, version,
         desired_count AS "desiredCount"`,
      [loadBalancerId],
    );
  }
}
