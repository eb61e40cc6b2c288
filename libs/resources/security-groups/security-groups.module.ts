import { featureModule } from '#platform';
import { Forwarder, GroupMember } from './member.entity.js';
import { Memberships } from './memberships.js';
import { Rule } from './rule.entity.js';
import { RulesService } from './rules.service.js';
import { RulesetBuilder } from './ruleset-builder.js';
import { SecurityGroup } from './security-group.entity.js';
import { SecurityGroupsController } from './security-groups.controller.js';
import { SecurityGroupsService } from './security-groups.service.js';
import { SecurityGroupsStore } from './security-groups.store.js';

export const SecurityGroupsModule = featureModule('SecurityGroups', {
  entities: [SecurityGroup, Rule, GroupMember, Forwarder],
  providers: [SecurityGroupsStore, Memberships, RulesetBuilder, SecurityGroupsService],
  api: {
    controllers: [SecurityGroupsController],
    providers: [RulesService],
  },
});
