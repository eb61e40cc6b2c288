import { Injectable } from '@nestjs/common';
import { Database, Listed, Page, pageOf, PageQuery } from '#platform';
import { ScalingGroup } from '../groups/group.entity.js';
import { Decision } from './decision.entity.js';

@Injectable()
export class DecisionsStore {
  constructor(private readonly db: Database) {}

  async insert(decision: Omit<Decision, keyof Listed>): Promise<void> {
    await this.db.unscoped(Decision).insert(decision);
  }

  /** A group's decisions, newest first. */
  pageOf({ id: groupId }: ScalingGroup, query: PageQuery): Promise<Page<Decision>> {
    return pageOf(this.db.unscoped(Decision), query, { where: { groupId }, newestFirst: true });
  }
}
