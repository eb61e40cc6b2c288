import { Injectable } from '@nestjs/common';
import { isUUID } from 'class-validator';
import {
  ApiError,
  assertPermitted,
  Database,
  firstFewOf,
  Handles,
  Hooks,
  invalidField,
  namedLike,
  notFound,
  Page,
  quote,
} from '#platform';
import { Ledger } from '#reconcile';
import { History } from '#resources/history';
import { DeletionGuard, Dependencies, forcedDeletionOf } from '#resources/model';
import { VpcsService } from '#resources/vpcs';
import { Memberships } from './memberships.js';
import type { CreateGroupDto, GroupsQuery, GroupView } from './security-group.dto.js';
import { SecurityGroup } from './security-group.entity.js';
import { SecurityGroupsStore } from './security-groups.store.js';
import { GroupMember, MEMBERS_SHOWN_AS } from './member.entity.js';

const MAX_GROUPS_PER_VPC = 100;
const NAMED_IN_MESSAGE = 3;

@Injectable()
export class SecurityGroupsService {
  constructor(
    private readonly db: Database,
    private readonly store: SecurityGroupsStore,
    private readonly ledger: Ledger,
    private readonly vpcs: VpcsService,
    private readonly memberships: Memberships,
    private readonly dependencies: Dependencies,
    private readonly guard: DeletionGuard,
    private readonly history: History,
    private readonly hooks: Hooks,
  ) {}

  private get groups() {
    return this.db.owned(SecurityGroup, 'security group');
  }

  async create({ vpc_id, name, description }: CreateGroupDto): Promise<GroupView> {
    const { id: vpcId } = (await this.vpcs.lockLocation(vpc_id)).vpc;
    await this.groups.assertBelowLimit(MAX_GROUPS_PER_VPC, { vpcId });
    const group = await this.groups.insert({ vpcId, name, description });
    await this.dependencies.add(group.id, 'network', vpcId);
    await this.history.record('security_group.create', group, { name, vpc_id: vpcId });
    return { group, rules: [], members: [], laggingIds: [] };
  }

  async list(query: GroupsQuery): Promise<Page<GroupView>> {
    const where = query.vpc_id ? { vpcId: (await this.vpcs.get(query.vpc_id)).id } : {};
    const page = await this.groups.page(query, { where });
    return page.map(await this.viewBuilder(page.items));
  }

  /** Of the groups with one name in several VPCs, any. */
  async idOf(ref: string): Promise<string | undefined> {
    return (await this.groups.lookUp(ref))?.id;
  }

  async view(ref: string, vpcRef?: string): Promise<GroupView> {
    const group = await this.get(ref, vpcRef);
    return (await this.viewBuilder([group]))(group);
  }

  /**
   * Keeps every group of the group's VPC from changing until the commit.
   * @param vpcRef the VPC in which to look for a name.
   */
  async lock(ref: string, vpcRef?: string): Promise<SecurityGroup> {
    const { id, vpcId } = await this.get(ref, vpcRef);
    await this.memberships.lock(vpcId);
    return this.groups.get(id);
  }

  async delete(ref: string, vpcRef?: string): Promise<void> {
    const group = await this.lock(ref, vpcRef);
    const { id, name } = group;
    const members = await this.store.membersOf([id]);
    const rules = (await this.store.rulesNaming([id])).filter(({ groupId }) => groupId !== id);
    const usedBy = [
      ...members.map(await this.presenterOf(members)),
      ...rules.map((rule) => ({ type: 'rule', id: rule.id })),
    ];
    if (usedBy.length > 0) {
      const names = usedBy.map((it) => `the ${it.type} ${it.id}`);
      const message = `The security group ${quote(name)} is in use by ${firstFewOf(names, NAMED_IN_MESSAGE)}. Detach its members, and remove the rules that name it.`;
      throw new ApiError('CONFLICT', message, { used_by: usedBy });
    }
    await this.guard.assertUnused('security group', group);
    await this.drop(group);
  }

  /** The group's members are deleted in the same transaction. */
  @Handles(forcedDeletionOf('security group'))
  async deleteByForce(id: string): Promise<void> {
    assertPermitted('sg:delete');
    await this.drop(await this.lock(id));
  }

  private async get(ref: string, vpcRef?: string): Promise<SecurityGroup> {
    if (isUUID(ref.trim(), 'loose')) return this.groups.get(ref);
    const within = vpcRef ? { vpcId: (await this.vpcs.get(vpcRef)).id } : {};
    const [group, sameName] = await this.groups.find({ ...within, name: namedLike(ref.trim()) });
    if (!group) throw notFound(vpcRef ? 'security group in that VPC named' : 'security group', ref);
    if (!sameName) return group;
    const fault = `is needed in the URL (?vpc_id=), since several VPCs have a group named ${quote(ref)}`;
    throw invalidField('vpc_id', fault);
  }

  private async drop(group: SecurityGroup): Promise<void> {
    await this.groups.delete(group);
    await this.history.record('security_group.delete', group, { name: group.name });
  }

  /** Resolves to a function that names a member as its users know it. */
  private async presenterOf(members: GroupMember[]) {
    const hiddenIds = members.flatMap(({ address, memberId }) => (address ? [] : memberId));
    const shown =
      hiddenIds.length > 0 ? (await this.hooks.call(MEMBERS_SHOWN_AS, hiddenIds)).flat() : [];
    return ({ kind, memberId }: GroupMember) => {
      const { type = kind, id = memberId } = shown.find((it) => it.memberId === memberId) ?? {};
      return { type, id };
    };
  }

  /** Reads the rules and members of all the groups at once. */
  private async viewBuilder(groups: SecurityGroup[]): Promise<(group: SecurityGroup) => GroupView> {
    const groupIds = groups.map(({ id }) => id);
    const rules = await this.store.rulesByPriority(groupIds);
    const members = await this.store.membersOf(groupIds);
    const allIds = members.map(({ memberId }) => memberId);
    const forwarders = await this.store.forwardersOf(allIds);
    const lagging = await this.ledger.unfinished([...allIds, ...forwarders.map(({ id }) => id)]);
    const present = await this.presenterOf(members);

    return (group) => {
      const isOwn = ({ groupId }: { groupId: string }) => groupId === group.id;
      const own = members.filter(isOwn);
      const memberIds = own.map(({ memberId }) => memberId);
      const forwarderIds = forwarders
        .filter((it) => memberIds.includes(it.memberId))
        .map(({ id }) => id);
      const laggingIds = [
        ...own.filter(({ memberId }) => lagging.has(memberId)).map((it) => present(it).id),
        ...forwarderIds.filter((id) => lagging.has(id)),
      ];
      return { group, rules: rules.filter(isOwn), members: own.map(present), laggingIds };
    };
  }
}
