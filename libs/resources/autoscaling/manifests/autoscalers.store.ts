import { Injectable } from '@nestjs/common';
import { Database } from '#platform';
import { ScalingGroup } from '#resources/scaling-groups';
import { Autoscaler } from './autoscaler.entity.js';

/** Autoscalers have no tenant of their own, so each method takes a group that the caller owns. */
@Injectable()
export class AutoscalersStore {
  constructor(private readonly db: Database) {}

  ofGroup({ id: groupId }: ScalingGroup): Promise<Autoscaler | null> {
    return this.db.unscoped(Autoscaler).findOneBy({ groupId });
  }

  async upsert(group: ScalingGroup, fields: Omit<Autoscaler, 'groupId' | 'groupVersion'>) {
    const autoscaler: Autoscaler = { ...fields, groupId: group.id, groupVersion: group.version };
    await this.db.unscoped(Autoscaler).upsert(autoscaler, ['groupId']);
    return autoscaler;
  }

  async delete(group: ScalingGroup): Promise<void> {
    await this.db.unscoped(Autoscaler).delete(group.id);
  }
}
