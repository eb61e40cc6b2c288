import { featureModule } from '#platform';
import { Decision } from './decision.entity.js';
import { DeploymentsController } from './deployments.controller.js';
import { ScalingGroup } from './group.entity.js';
import { ScalingGroupsController } from './groups.controller.js';
import { GroupsService } from './groups.service.js';
import { ImageRollouts } from './image-rollouts.js';
import { Member } from './member.entity.js';
import { GroupMembersController } from './members.controller.js';
import { MembersService } from './members.service.js';
import { Rollouts } from './rollouts.js';
import { Rosters } from './rosters.js';
import { Sizer } from './sizer.js';
import { Templates } from './templates.js';

export const ScalingGroupsModule = featureModule('ScalingGroups', {
  entities: [ScalingGroup, Member, Decision],
  providers: [GroupsService, ImageRollouts, Rollouts, Rosters, Sizer, Templates],
  api: {
    controllers: [ScalingGroupsController, GroupMembersController, DeploymentsController],
    providers: [MembersService],
  },
  worker: async () => [
    (await import('./worker/group.reconciler.js')).GroupReconciler,
    (await import('./worker/roll-call.js')).RollCall,
    (await import('./worker/moves.js')).Moves,
    (await import('./worker/occupancy.js')).Occupancy,
    (await import('./worker/summons.js')).Summons,
  ],
});
