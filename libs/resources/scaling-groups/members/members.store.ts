import { Injectable } from '@nestjs/common';
import { Database } from '#platform';
import { Member } from './member.entity.js';

@Injectable()
export class MembersStore {
  constructor(private readonly db: Database) {}

  /** The groups that have any of these instances as a member. */
  async groupIdsOf(instanceIds: string[]): Promise<string[]> {
    const groups = await this.db.query<{ id: string }>(
      'SELECT DISTINCT group_id AS id FROM scaling_group_members WHERE id = ANY($1)',
      [instanceIds],
    );
    return groups.map(({ id }) => id);
  }

  /** For a group that returns to an earlier template, which gets a new number. */
  async renumberTemplate(groupId: string, templateId: string, templateNumber: number) {
    await this.db.unscoped(Member).update({ groupId, templateId }, { templateNumber });
  }
}
