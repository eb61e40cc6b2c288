import { Injectable } from '@nestjs/common';
import { ApiError, Database, quote } from '#platform';
import type { Page, PageQuery } from '#platform';
import { Ledger } from '#reconcile';
import { History } from '#resources/history';
import { GROUP } from '../groups/group.entity.js';
import { GroupsService } from '../groups/groups.service.js';
import { Member } from './member.entity.js';

@Injectable()
export class GroupMembersService {
  constructor(
    private readonly db: Database,
    private readonly ledger: Ledger,
    private readonly groups: GroupsService,
    private readonly history: History,
  ) {}

  private membersOf({ id: groupId }: { id: string }) {
    return this.db.owned(Member, 'member').within({ groupId });
  }

  async list(groupRef: string, query: PageQuery): Promise<Page<Member>> {
    return this.membersOf(await this.groups.get(groupRef)).page(query);
  }

  async protect(groupRef: string, ref: string, isProtected: boolean): Promise<Member> {
    const group = await this.groups.get(groupRef);
    const member = await this.membersOf(group).lock(ref);
    if (member.state === 'leaving') {
      throw new ApiError('CONFLICT', `The member ${quote(member.name)} is leaving already.`);
    }
    const wasProtected = member.isProtected;
    await this.membersOf(group).update(member, { isProtected });
    const details = {
      name: group.name,
      instance_id: member.id,
      protected: isProtected,
      previous_protected: wasProtected,
    };
    await this.history.record('scaling_group.protect', group, details);
    await this.ledger.request(GROUP, group);
    return member;
  }
}
