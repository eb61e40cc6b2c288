import { Injectable } from '@nestjs/common';
import { In } from 'typeorm';
import { ApiError, Database, invalidField, quote } from '#platform';
import type { Work, WorkKind } from '#reconcile';
import { Dependencies } from '#resources/model';
import { Front, GroupMember } from './member.entity.js';
import { Rule } from './rule.entity.js';
import type { SecurityGroup } from './security-group.entity.js';

export const MAX_GROUPS_PER_MEMBER = 5;

/** Something with an address in a VPC, whose `kind` of work enforces rules. */
export interface Member {
  id: string;
  tenantId: string;
  vpcId: string;
  kind: WorkKind;
  address: string;
}

/**
 * Who is in which group. Each change resolves to the work of all whose rules it alters, which the
 * caller asks for in the same transaction. One lock for each VPC keeps that list complete.
 */
@Injectable()
export class Memberships {
  constructor(
    private readonly db: Database,
    private readonly dependencies: Dependencies,
  ) {}

  private get members() {
    return this.db.unscoped(GroupMember);
  }

  /** Take it after a VPC's or a member's own lock. */
  lock(vpcId: string): Promise<void> {
    return this.db.lockOne('vpcSecurity', vpcId);
  }

  /** @param group has been read under `lock`. */
  async join(member: Member, group: SecurityGroup): Promise<Work[]> {
    const { id: memberId, kind, address } = member;
    if (group.vpcId !== member.vpcId) {
      throw invalidField('group_id', `names ${quote(group.name)}, a group of another VPC`);
    }
    const groupIds = await this.groupsOf(memberId);
    if (groupIds.includes(group.id)) return [];
    if (groupIds.length >= MAX_GROUPS_PER_MEMBER) {
      const message = `An instance can be in ${MAX_GROUPS_PER_MEMBER} security groups. Detach one first.`;
      throw new ApiError('RESOURCE_LIMIT_EXCEEDED', message, { limit: MAX_GROUPS_PER_MEMBER });
    }
    await this.members.insert({ groupId: group.id, memberId, kind: kind.name, address });
    await this.dependencies.add(memberId, 'security groups', group.id);
    return this.touchedBy(member, [group.id]);
  }

  /** @param group has been read under `lock`. */
  async leave(member: Member, group: SecurityGroup): Promise<Work[]> {
    const { affected } = await this.members.delete({ groupId: group.id, memberId: member.id });
    await this.dependencies.remove(member.id, 'security groups', group.id);
    if (affected) return this.touchedBy(member, [group.id]);
    throw invalidField('group_id', `names ${quote(group.name)}, which the instance is not in`);
  }

  /** For the worker of a member that is gone, in the transaction that frees its address. */
  async forget(member: Member): Promise<Work[]> {
    if ((await this.groupsOf(member.id)).length === 0) return [];
    await this.lock(member.vpcId);
    const groupIds = await this.groupsOf(member.id);
    await this.members.delete({ memberId: member.id });
    return this.touchedBy(member, groupIds);
  }

  async addFront(front: Member, memberId: string): Promise<Work[]> {
    const { id, kind, address } = front;
    await this.lock(front.vpcId);
    await this.db.unscoped(Front).insert({ id, kind: kind.name, address, memberId });
    return this.ownWork(memberId, front.tenantId);
  }

  async removeFront(front: Omit<Member, 'kind' | 'address'>, memberId: string): Promise<Work[]> {
    await this.lock(front.vpcId);
    await this.db.unscoped(Front).delete(front.id);
    return this.ownWork(memberId, front.tenantId);
  }

  /** The work of the groups' members, and of their fronts. */
  async enforcing(groupIds: string[], tenantId: string, alsoFrontsOf?: string): Promise<Work[]> {
    const members = await this.members.findBy({ groupId: In(groupIds) });
    const ids = [...members.map(({ memberId }) => memberId), alsoFrontsOf ?? []].flat();
    const fronts = await this.db.unscoped(Front).findBy({ memberId: In(ids) });
    const kinds = new Map([
      ...members.map(({ memberId, kind }) => [memberId, kind] as const),
      ...fronts.map(({ id, kind }) => [id, kind] as const),
    ]);
    return [...kinds].map(([id, kind]) => workOn(kind, id, tenantId));
  }

  private async groupsOf(memberId: string): Promise<string[]> {
    return (await this.members.findBy({ memberId })).map(({ groupId }) => groupId);
  }

  /** The member's fronts, and all whose rules name one of the groups. Not the member itself. */
  private async touchedBy({ id, tenantId }: Member, groupIds: string[]): Promise<Work[]> {
    const rules = await this.db.unscoped(Rule).findBy({ sourceGroupId: In(groupIds) });
    const work = await this.enforcing(
      rules.map(({ groupId }) => groupId),
      tenantId,
      id,
    );
    return work.filter(({ resource }) => resource.id !== id);
  }

  private async ownWork(memberId: string, tenantId: string): Promise<Work[]> {
    const member = await this.members.findOneBy({ memberId });
    return member ? [workOn(member.kind, memberId, tenantId)] : [];
  }
}

export const enforcementOf = ({ kind, id, tenantId }: Member): Work =>
  workOn(kind.name, id, tenantId);

/** Rules are loaded in an urgent slot, whichever class the resource's other work is in. */
const workOn = (name: string, id: string, tenantId: string): Work => ({
  kind: { name, queue: 'network' },
  resource: { id, tenantId },
});
