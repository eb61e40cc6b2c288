import { Injectable } from '@nestjs/common';
import { In } from 'typeorm';
import { Database } from '#platform';
import { Forwarder, GroupMember } from './member.entity.js';
import { Rule } from './rule.entity.js';

/** Reads and writes the rules, members and forwarders of groups, by the id of a group or a member. */
@Injectable()
export class SecurityGroupsStore {
  constructor(private readonly db: Database) {}

  private get rules() {
    return this.db.unscoped(Rule);
  }

  private get members() {
    return this.db.unscoped(GroupMember);
  }

  private get forwarders() {
    return this.db.unscoped(Forwarder);
  }

  rulesInCreationOrder(groupIds: string[]): Promise<Rule[]> {
    return this.rules.find({ where: { groupId: In(groupIds) }, order: { position: 'ASC' } });
  }

  rulesByPriority(groupIds: string[]): Promise<Rule[]> {
    const order = { priority: 'ASC', position: 'ASC' } as const;
    return this.rules.find({ where: { groupId: In(groupIds) }, order });
  }

  /** The rules whose other side is one of these groups. */
  rulesNaming(groupIds: string[]): Promise<Rule[]> {
    return this.rules.findBy({ sourceGroupId: In(groupIds) });
  }

  membersOf(groupIds: string[]): Promise<GroupMember[]> {
    return this.members.findBy({ groupId: In(groupIds) });
  }

  membersByAddress(groupIds: string[]): Promise<GroupMember[]> {
    return this.members.find({ where: { groupId: In(groupIds) }, order: { address: 'ASC' } });
  }

  /** Null if the resource is in no group. */
  findMember(memberId: string): Promise<GroupMember | null> {
    return this.members.findOneBy({ memberId });
  }

  async groupIdsOf(memberId: string): Promise<string[]> {
    return (await this.members.findBy({ memberId })).map(({ groupId }) => groupId);
  }

  async addMember(member: GroupMember): Promise<void> {
    await this.members.insert(member);
  }

  /** False if the resource was not in the group. */
  async removeMember(groupId: string, memberId: string): Promise<boolean> {
    return Boolean((await this.members.delete({ groupId, memberId })).affected);
  }

  async removeFromAllGroups(memberId: string): Promise<void> {
    await this.members.delete({ memberId });
  }

  forwardersOf(memberIds: string[]): Promise<Forwarder[]> {
    return this.forwarders.findBy({ memberId: In(memberIds) });
  }

  async addForwarder(forwarder: Forwarder): Promise<void> {
    await this.forwarders.insert(forwarder);
  }

  async removeForwarder(id: string): Promise<void> {
    await this.forwarders.delete(id);
  }
}
