import { featureModule } from '#platform';
import { Decision } from './decisions/decision.entity.js';
import { DeploymentsController } from './deployments/deployments.controller.js';
import { ScalingGroup } from './groups/group.entity.js';
import { ScalingGroupsController } from './groups/groups.controller.js';
import { GroupsService } from './groups/groups.service.js';
import { ImageRollouts } from './templates/image-rollouts.service.js';
import { Member } from './members/member.entity.js';
import { GroupMembersController } from './members/members.controller.js';
import { MembersService } from './members/members.service.js';
import { Rollouts } from './templates/rollouts.service.js';
import { Rosters } from './groups/group-snapshots.store.js';
import { Sizer } from './decisions/group-scaler.js';
import { Templates } from './templates/templates.service.js';

export const ScalingGroupsModule = featureModule('ScalingGroups', {
  entities: [ScalingGroup, Member, Decision],
  providers: [GroupsService, ImageRollouts, Rollouts, Rosters, Sizer, Templates],
  api: {
    controllers: [ScalingGroupsController, GroupMembersController, DeploymentsController],
    providers: [MembersService],
  },
  worker: async () => [
    (await import('./groups/worker/group.reconciler.js')).GroupReconciler,
    (await import('./members/worker/member-observer.js')).RollCall,
    (await import('./members/worker/member-actions.js')).Moves,
    (await import('./members/worker/scale-in-selector.js')).Occupancy,
    (await import('./groups/worker/wake-up-triggers.js')).Summons,
  ],
});
