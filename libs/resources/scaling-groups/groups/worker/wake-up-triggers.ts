import { Injectable } from '@nestjs/common';
import { Database, Handles } from '#platform';
import { Ledger } from '#reconcile';
import { INSTANCES_CHANGED } from '#resources/instances';
import { CLIENT_HELD } from '#resources/load-balancers';
import { GROUP } from '../group.entity.js';
import type { ScalingGroup } from '../group.entity.js';
import { Sizer } from '../../decisions/group-scaler.js';

/** What calls a group to act at once: a change to a member, or a client that its balancer holds. */
@Injectable()
export class Summons {
  constructor(
    private readonly db: Database,
    private readonly ledger: Ledger,
    private readonly sizer: Sizer,
  ) {}

  @Handles(INSTANCES_CHANGED)
  async remindGroupsOf(instanceIds: string[]): Promise<void> {
    const groups = await this.db.query<{ id: string }>(
      'SELECT DISTINCT group_id AS id FROM scaling_group_members WHERE id = ANY($1)',
      [instanceIds],
    );
    await this.ledger.remind(
      GROUP,
      groups.map(({ id }) => id),
    );
  }

  @Handles(CLIENT_HELD)
  async wakeBehind(lbId: string): Promise<void> {
    const groups = await this.db.query<ScalingGroup>(
      `UPDATE scaling_groups SET woken_at = now()
       WHERE load_balancer_id = $1 AND deleted_at IS NULL AND (pacing->'hold_seconds')::integer > 0
       RETURNING id, tenant_id AS "tenantId", user_id AS "userId", name, version,
         desired_count AS "desiredCount"`,
      [lbId],
    );
    for (const group of groups.filter(({ desiredCount }) => desiredCount === 0)) {
      await this.sizer.order(group, 1, 'request', 'Its balancer is holding a client.');
    }
  }
}
