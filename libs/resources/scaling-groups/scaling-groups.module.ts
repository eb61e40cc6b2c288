import { featureModule } from '#platform';
import { Decision } from './decisions/decision.entity.js';
import { DecisionsStore } from './decisions/decisions.store.js';
import { GroupScaler } from './decisions/group-scaler.js';
import { DeploymentsController } from './deployments/deployments.controller.js';
import { GroupChanges } from './groups/group-changes.js';
import { GroupCreator } from './groups/group-creator.js';
import { GroupSnapshotsStore } from './groups/group-snapshots.store.js';
import { ScalingGroup } from './groups/group.entity.js';
import { ScalingGroupsController } from './groups/groups.controller.js';
import { GroupsService } from './groups/groups.service.js';
import { GroupsStore } from './groups/groups.store.js';
import { Member } from './members/member.entity.js';
import { GroupMembersController } from './members/members.controller.js';
import { GroupMembersService } from './members/members.service.js';
import { MembersStore } from './members/members.store.js';
import { ImageRolloutsService } from './templates/image-rollouts.service.js';
import { RolloutsService } from './templates/rollouts.service.js';
import { TemplatesService } from './templates/templates.service.js';

export const ScalingGroupsModule = featureModule('ScalingGroups', {
  entities: [ScalingGroup, Member, Decision],
  providers: [
    GroupsService,
    GroupChanges,
    GroupsStore,
    GroupSnapshotsStore,
    GroupScaler,
    DecisionsStore,
    MembersStore,
    TemplatesService,
    RolloutsService,
    ImageRolloutsService,
  ],
  api: {
    controllers: [ScalingGroupsController, GroupMembersController, DeploymentsController],
    providers: [GroupCreator, GroupMembersService],
  },
  worker: async () => (await import('./worker/providers.js')).PROVIDERS,
});
