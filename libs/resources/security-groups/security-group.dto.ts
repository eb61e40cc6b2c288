import { EXAMPLE_ID, Name, Out, OwnedDto, PageQuery, presentOwned, Ref, Text } from '#platform';
import { arnOf } from '#resources/vpcs';
import { presentRule, RuleDto } from './rule.dto.js';
import type { Rule } from './rule.entity.js';
import type { SecurityGroup } from './security-group.entity.js';

const optional = { optional: true };

export class CreateGroupDto {
  @Ref("The VPC of the group's members.", 'default') vpc_id!: string;
  @Name('Unique in the VPC.', 'web') name!: string;
  @Text('Your own note.', 'Public web servers', { max: 1024, default: '' }) description!: string;
}

export class GroupQuery {
  @Ref('Needed if groups of several VPCs have the name.', '', optional) vpc_id?: string;
}

export class GroupsQuery extends PageQuery {
  @Ref("List only this VPC's groups.", '', optional) vpc_id?: string;
}

export class GroupDto extends OwnedDto {
  @Out('Its VPC.', EXAMPLE_ID) vpc_id!: string;
  @Out('Unique in the VPC.', 'web') name!: string;
  @Out('Your own note.', 'Public web servers') description!: string;
  @Out('Its name for policies.', `arn:cloudyard:vpc:local:${EXAMPLE_ID}:security-group/…`)
  arn!: string;
  @Out('Lowest `priority` first. Left out if it has none.', [RuleDto], optional) rules?: RuleDto[];
  @Out('The instances in it.', [EXAMPLE_ID]) instance_ids!: string[];
  @Out('The databases and caches in it, each by its primary.', [EXAMPLE_ID])
  datastore_ids!: string[];
  @Out('Where its rules may not be in force yet; otherwise empty.', '') status_reason!: string;
}

export interface GroupView {
  group: SecurityGroup;
  rules: Rule[];
  members: { type: string; id: string }[];
  /** The members and forwarders whose reconcilers have not carried out every request. */
  laggingIds: string[];
}

const isDatastore = ({ type }: { type: string }) => type === 'database' || type === 'cache';

export const presentGroup = ({ group, rules, members, laggingIds }: GroupView): GroupDto =>
  presentOwned(group, {
    vpc_id: group.vpcId,
    name: group.name,
    description: group.description,
    arn: arnOf('security-group', group),
    rules: rules.length > 0 ? rules.map(presentRule) : undefined,
    instance_ids: members.filter((it) => !isDatastore(it)).map(({ id }) => id),
    datastore_ids: members.filter(isDatastore).map(({ id }) => id),
    status_reason:
      laggingIds.length > 0
        ? `The latest rules may not be in force yet on ${laggingIds.slice(0, 10).join(', ')}.`
        : '',
  });
