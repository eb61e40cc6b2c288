import { Int, Out } from '#platform';
import { COUNT, FleetDto, CreateCommonDto, presentCommonFields } from '../groups/group.dto.js';
import { isSteady } from '../groups/group.entity.js';
import type { ScalingGroup } from '../groups/group.entity.js';

const STATUSES = ['SCALING', 'READY', 'DEGRADED', 'DELETING'] as const;

const Replicas = () => Int("How many to run, within the tenant's quota.", 2, COUNT);

export class CreateDeploymentDto extends CreateCommonDto {
  @Replicas() replicas!: number;
}

export class ScaleDto {
  @Replicas() replicas!: number;
}

export const DEPLOYMENT_EXAMPLES = {
  'Two web servers': { name: 'web', image: 'cloudyard/toolbox', replicas: 2, ports: '0:80' },
};

export class DeploymentDto extends FleetDto {
  @Out('`DEGRADED` means that it has a condition, or a member that is no longer ready.', 'READY', {
    enum: STATUSES,
  })
  status!: string;
  @Out('The desired number of replicas.', 2) replicas!: number;
}

function statusOf(group: ScalingGroup): (typeof STATUSES)[number] {
  if (group.deletedAt) return 'DELETING';
  if (group.conditions.length > 0 || group.unreadyCount > 0) return 'DEGRADED';
  return isSteady(group) ? 'READY' : 'SCALING';
}

export const presentDeployment = (group: ScalingGroup): DeploymentDto => ({
  ...presentCommonFields(group),
  status: statusOf(group),
  replicas: group.desiredCount,
});
