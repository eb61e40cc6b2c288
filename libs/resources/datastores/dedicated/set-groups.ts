import { Injectable } from '@nestjs/common';
import { In } from 'typeorm';
import { assertPermitted, Handles } from '#platform';
import { MEMBERS_SHOWN_AS, Memberships, SecurityGroupsService } from '#resources/security-groups';
import type { Member } from '#resources/security-groups';
import { DatastoresStore } from '../datastores.store.js';
import { REPLICA_SET } from '../replica-set.entity.js';
import type { ReplicaSet } from '../replica-set.entity.js';

function memberOf({ id, tenantId, vpcId }: ReplicaSet): Member {
  if (!vpcId) throw new Error(`${id} is in no VPC, and so can be in no security group`);
  return { id, tenantId, vpcId, kind: REPLICA_SET, address: null };
}

/** The security groups of dedicated sets. A whole set is one member. */
@Injectable()
export class SetGroups {
  constructor(
    private readonly datastores: DatastoresStore,
    private readonly groups: SecurityGroupsService,
    private readonly memberships: Memberships,
  ) {}

  /**
   * The set is locked, and the caller requests its work.
   * @param refs are a request's. Without them, the set is in the `inherited` groups, if those are given.
   */
  async replace(set: ReplicaSet, refs?: string[], inherited?: string[] | null): Promise<void> {
    const wanted = refs ?? inherited;
    if (!wanted || (wanted.length === 0 && !set.groupIds)) return;
    if (refs) assertPermitted('sg:update');
    const member = memberOf(set);
    const groups = [];
    for (const ref of wanted) groups.push(await this.groups.lock(ref, member.vpcId));
    await this.memberships.replace(member, groups);
    set.groupIds = [...new Set(groups.map(({ id }) => id))].sort();
  }

  /** In the transaction that drops the set's row. */
  async leaveAll(set: ReplicaSet): Promise<void> {
    await this.memberships.leaveAll(memberOf(set));
  }

  @Handles(MEMBERS_SHOWN_AS)
  async primariesOf(setIds: string[]) {
    const sets = await this.datastores.sets.find({ id: In(setIds) });
    return sets.map(({ id, kind, primaryId }) => ({ memberId: id, type: kind, id: primaryId }));
  }
}
