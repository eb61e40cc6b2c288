import { Out, Ref } from '#platform';
import { MountPath } from '#resources/volumes';
import { presentProgress, ProgressDto } from './instance.dto.js';
import type { Instance } from './instance.entity.js';

export class AttachVolumeDto {
  @Ref('The instance.', 'web') instance_id!: string;
  @MountPath() mount_path!: string;
}

export class MembershipDto {
  @Ref('The instance.', 'web') instance_id!: string;
  @Ref("A security group of the instance's VPC.", 'web') group_id!: string;
}

export class RemountDto extends ProgressDto {
  @Out('The instance was running, so this restarts it. It keeps its files.', true)
  restart_required!: boolean;
}

export class AttachedDto extends RemountDto {
  @Out('The mount path: an instance gets a filesystem, and no device.', '/data')
  device_path!: string;
}

export function presentRemount(asked: Instance, now: Instance): RemountDto {
  const progress = presentProgress(asked, now);
  const restarts = asked.wanted === 'running' || asked.wanted === 'paused';
  const notice = restarts ? 'A change of volumes restarts the instance, with its files. ' : '';
  return { ...progress, message: notice + progress.message, restart_required: restarts };
}
