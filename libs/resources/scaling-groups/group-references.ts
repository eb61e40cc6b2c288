import { Injectable } from '@nestjs/common';
import { currentActor, Database, References } from '#platform';
import type { Referrer } from '#platform';
import { VpcResidents } from '#resources/vpcs';
import { ScalingGroup } from './group.entity.js';
import { GroupsService } from './groups.service.js';

/** Keeps a VPC, a balancer and whatever a template names from being deleted under a group. */
@Injectable()
export class GroupReferences {
  constructor(
    residents: VpcResidents,
    references: References,
    groups: GroupsService,
    private readonly db: Database,
  ) {
    references.register((id) => this.needing(id));
    residents.register({
      type: 'scaling group',
      list: (vpcId) => this.livingIn(vpcId),
      eviction: { permission: 'asg:delete', evict: (id) => groups.delete(id) },
    });
  }

  private async livingIn(vpcId: string) {
    const groups = await this.db.owned(ScalingGroup, 'scaling group').find({ vpcId });
    return groups.map(({ id, name, deletedAt }) => ({ id, name, isLeaving: deletedAt !== null }));
  }

  private needing(id: string): Promise<Referrer[]> {
    return this.db.query<Referrer>(
      `SELECT 'scaling group' AS type, id, name FROM scaling_groups
       WHERE tenant_id = $1 AND deleted_at IS NULL AND (load_balancer_id = $2 OR EXISTS (
         SELECT FROM unnest(ARRAY[template->'fields', proven_template->'fields']) fields
         WHERE fields->>'subnet_id' = $2::text OR fields->'security_group_ids' ? $2::text
           OR fields->'volumes' @> jsonb_build_array(jsonb_build_object('volume_id', $2::text))))`,
      [currentActor().tenantId, id],
    );
  }
}
