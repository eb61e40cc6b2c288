import { Injectable } from '@nestjs/common';
import { ApiError, assertPermitted, quote } from '#platform';
import type { Change } from '#reconcile';
import { enforcementOf, Memberships, SecurityGroupsService } from '#resources/security-groups';
import { VolumeAttachments, VolumesService } from '#resources/volumes';
import type { AttachVolumeDto, MembershipDto } from './instance-attachments.dto.js';
import { memberOf } from './instance.entity.js';
import type { Instance } from './instance.entity.js';
import { InstancesService } from './instances.service.js';

/** Changes the volumes and the security groups of an existing instance. */
@Injectable()
export class InstanceAttachmentsService {
  constructor(
    private readonly instances: InstancesService,
    private readonly volumes: VolumesService,
    private readonly attachments: VolumeAttachments,
    private readonly groups: SecurityGroupsService,
    private readonly memberships: Memberships,
  ) {}

  async attachVolume(ref: string, request: AttachVolumeDto): Promise<Change<Instance>> {
    const { id } = await this.volumes.get(ref);
    assertPermitted('instance:update');
    const instance = await this.instances.lockUndeleted(request.instance_id);
    await this.attachments.requestAttach(
      await this.volumes.lockUsable(id),
      instance,
      request.mount_path,
    );
    return this.instances.requestAttachmentChange(instance, 'attach_volume', { volume_id: id });
  }

  async detachVolume(ref: string): Promise<Change<Instance>> {
    const volume = await this.volumes.get(ref);
    assertPermitted('instance:update');
    const instance = volume.holderId ? await this.instances.lockAny(volume.holderId) : undefined;
    if (!instance || !(await this.attachments.requestDetach(volume, instance.id))) {
      throw new ApiError('INVALID_INPUT', `The volume ${quote(volume.name)} is not attached.`);
    }
    return this.instances.requestAttachmentChange(instance, 'detach_volume', {
      volume_id: volume.id,
    });
  }

  async changeGroup(how: 'join' | 'leave', request: MembershipDto): Promise<Change<Instance>> {
    const instance = await this.instances.lockUndeleted(request.instance_id);
    const group = await this.groups.lock(request.group_id, instance.vpcId);
    const member = memberOf(instance);
    const work = [...(await this.memberships[how](member, group)), enforcementOf(member)];
    return this.instances.requestAttachmentChange(
      instance,
      `${how}_group`,
      { group_id: group.id },
      work,
    );
  }
}
