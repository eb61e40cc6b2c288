import { Injectable } from '@nestjs/common';
import { ApiError, Database, invalidField, quote } from '#platform';
import type { Work, WorkKind } from '#reconcile';
import { Dependencies } from '#resources/model';
import type { SecurityGroup } from './security-group.entity.js';
import { SecurityGroupsStore } from './security-groups.store.js';

export const MAX_GROUPS_PER_MEMBER = 5;

/** A resource with an address in a VPC, whose `kind` of work enforces rules. */
export interface Member {
  id: string;
  tenantId: string;
  vpcId: string;
  kind: WorkKind;
  address: string | null;
}

/**
 * Changes the members of groups. Each change resolves to the work of every resource whose rules it
 * alters, which the caller requests in the same transaction. One lock for each VPC keeps that list
 * complete.
 */
@Injectable()
export class Memberships {
  constructor(
    private readonly db: Database,
    private readonly store: SecurityGroupsStore,
    private readonly dependencies: Dependencies,
  ) {}

  /** Take this lock after the lock on a VPC's or a member's row. */
  lock(vpcId: string): Promise<void> {
    return this.db.lockOne('vpcSecurity', vpcId);
  }

  /** @param group has been read under `lock`. */
  async join(member: Member, group: SecurityGroup): Promise<Work[]> {
    const { id: memberId, kind, address } = member;
    if (group.vpcId !== member.vpcId) {
      throw invalidField('group_id', `names ${quote(group.name)}, a group of another VPC`);
    }
    const groupIds = await this.store.groupIdsOf(memberId);
    if (groupIds.includes(group.id)) return [];
    if (groupIds.length >= MAX_GROUPS_PER_MEMBER) {
      const message = `A resource can be in ${MAX_GROUPS_PER_MEMBER} security groups. Detach one first.`;
      throw new ApiError('RESOURCE_LIMIT_EXCEEDED', message, { limit: MAX_GROUPS_PER_MEMBER });
    }
    await this.store.addMember({ groupId: group.id, memberId, kind: kind.name, address });
    await this.dependencies.add(memberId, 'security groups', group.id);
    return this.workAffectedBy(member, [group.id]);
  }

  /** @param group has been read under `lock`. */
  async leave(member: Member, group: SecurityGroup): Promise<Work[]> {
    const wasMember = await this.store.removeMember(group.id, member.id);
    await this.dependencies.remove(member.id, 'security groups', group.id);
    if (wasMember) return this.workAffectedBy(member, [group.id]);
    throw invalidField('group_id', `names ${quote(group.name)}, which the instance is not in`);
  }

  /**
   * Leaves the member in just these groups.
   * @param groups have been read under `lock`.
   */
  async replace(member: Member, groups: SecurityGroup[]): Promise<Work[]> {
    const work = await this.leaveAll(member);
    await this.dependencies.remove(member.id, 'security groups');
    for (const group of groups) work.push(...(await this.join(member, group)));
    return work;
  }

  /** For the reconciler of a member that is gone, in the transaction that frees its address. */
  async leaveAll(member: Member): Promise<Work[]> {
    if ((await this.store.groupIdsOf(member.id)).length === 0) return [];
    await this.lock(member.vpcId);
    const groupIds = await this.store.groupIdsOf(member.id);
    await this.store.removeFromAllGroups(member.id);
    return this.workAffectedBy(member, groupIds);
  }

  async addForwarder(forwarder: Member & { address: string }, memberId: string): Promise<Work[]> {
    const { id, kind, address } = forwarder;
    await this.lock(forwarder.vpcId);
    await this.store.addForwarder({ id, kind: kind.name, address, memberId });
    return this.ownWork(memberId, forwarder.tenantId);
  }

  async removeForwarder(
    forwarder: Omit<Member, 'kind' | 'address'>,
    memberId: string,
  ): Promise<Work[]> {
    await this.lock(forwarder.vpcId);
    await this.store.removeForwarder(forwarder.id);
    return this.ownWork(memberId, forwarder.tenantId);
  }

  /** The work of the groups' members, and of their forwarders. */
  async enforcementWorkOf(
    groupIds: string[],
    tenantId: string,
    alsoForwardersOf?: string,
  ): Promise<Work[]> {
    const members = await this.store.membersOf(groupIds);
    const ids = [...members.map(({ memberId }) => memberId), alsoForwardersOf ?? []].flat();
    const forwarders = await this.store.forwardersOf(ids);
    const kinds = new Map([
      ...members.map(({ memberId, kind }) => [memberId, kind] as const),
      ...forwarders.map(({ id, kind }) => [id, kind] as const),
    ]);
    return [...kinds].map(([id, kind]) => workOn(kind, id, tenantId));
  }

  /**
   * The work of the member's forwarders, and of every other resource whose rules name one of the
   * groups.
   */
  private async workAffectedBy({ id, tenantId }: Member, groupIds: string[]): Promise<Work[]> {
    const rules = await this.store.rulesNaming(groupIds);
    const work = await this.enforcementWorkOf(
      rules.map(({ groupId }) => groupId),
      tenantId,
      id,
    );
    return work.filter(({ resource }) => resource.id !== id);
  }

  private async ownWork(memberId: string, tenantId: string): Promise<Work[]> {
    const member = await this.store.findMember(memberId);
    return member ? [workOn(member.kind, memberId, tenantId)] : [];
  }
}

export const enforcementOf = ({ kind, id, tenantId }: Member): Work =>
  workOn(kind.name, id, tenantId);

/** Rules are loaded in an urgent queue, whichever queue the resource's other work is in. */
const workOn = (name: string, id: string, tenantId: string): Work => ({
  kind: { name, queue: 'network' },
  resource: { id, tenantId },
});
