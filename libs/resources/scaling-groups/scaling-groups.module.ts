import { featureModule } from '#platform';
import { Bindings } from './bindings/bindings.js';
import { GroupAccount } from './bindings/group-account.js';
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
import { JobLauncher } from './jobs/job-launcher.js';
import { Job, OutputChunk } from './jobs/job.entity.js';
import { JobsController } from './jobs/jobs.controller.js';
import { JobsService } from './jobs/jobs.service.js';
import { JobsStore } from './jobs/jobs.store.js';
import { Member } from './members/member.entity.js';
import { GroupMembersController } from './members/members.controller.js';
import { GroupMembersService } from './members/members.service.js';
import { MembersStore } from './members/members.store.js';
import { Revision } from './revisions/revision.entity.js';
import { RevisionsController } from './revisions/revisions.controller.js';
import { Revisions } from './revisions/revisions.js';
import { RevisionsService } from './revisions/revisions.service.js';
import { RevisionsStore } from './revisions/revisions.store.js';
import { ImageRolloutsService } from './templates/image-rollouts.service.js';
import { RolloutsService } from './templates/rollouts.service.js';
import { TemplatesService } from './templates/templates.service.js';
import { GroupFootprintsStore } from './groups/group-footprints.store.js';

export const ScalingGroupsModule = featureModule('ScalingGroups', {
  entities: [ScalingGroup, Member, Decision, Revision, Job, OutputChunk],
  providers: [
    GroupFootprintsStore,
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
    Bindings,
    GroupAccount,
    Revisions,
    RevisionsStore,
    JobsService,
    JobsStore,
    JobLauncher,
    GroupCreator,
  ],
  api: {
    controllers: [
      ScalingGroupsController,
      RevisionsController,
      GroupMembersController,
      JobsController,
      DeploymentsController,
    ],
    providers: [GroupMembersService, RevisionsService],
  },
  worker: async () => (await import('./worker/providers.js')).PROVIDERS,
});
