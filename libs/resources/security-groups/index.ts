export { groupIdsOf, MEMBERS_SHOWN_AS } from './member.entity.js';
export { enforcementOf, MAX_GROUPS_PER_MEMBER, Memberships } from './memberships.js';
export type { Member } from './memberships.js';
export { RulesetBuilder } from './ruleset-builder.js';
export { OPEN_RULESET, NFT_TABLE } from './ruleset.js';
export { SecurityGroupsModule } from './security-groups.module.js';
export { SecurityGroupsService } from './security-groups.service.js';
