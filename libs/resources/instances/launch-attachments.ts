import { Injectable } from '@nestjs/common';
import { assertPermitted } from '#platform';
import type { Work } from '#reconcile';
import { HostPorts } from '#resources/hosts';
import type { PortMapping } from '#resources/hosts';
import { Dependencies } from '#resources/model';
import { Memberships, SecurityGroupsService } from '#resources/security-groups';
import { VolumeAttachments, VolumesService } from '#resources/volumes';
import type { Volume } from '#resources/volumes';
import { Instance, memberOf } from './instance.entity.js';
import type { LaunchDto } from './launch.dto.js';

/** Gives a new instance the ports, volumes and security groups that its launch names. */
@Injectable()
export class LaunchAttachments {
  constructor(
    private readonly hostPorts: HostPorts,
    private readonly volumes: VolumesService,
    private readonly attachments: VolumeAttachments,
    private readonly groups: SecurityGroupsService,
    private readonly memberships: Memberships,
    private readonly dependencies: Dependencies,
  ) {}

  /** The volumes are locked before the instance is placed, since they decide its host. */
  async lockVolumes(request: LaunchDto): Promise<Volume[]> {
    if (request.volumes.length > 0) assertPermitted('volume:update');
    const volumes: Volume[] = [];
    for (const { volume_id: ref } of request.volumes) {
      volumes.push(await this.volumes.lockUsable(ref));
    }
    return volumes;
  }

  /** Reserves the instance's host ports, and records that it needs its VPC and its subnet. */
  async attachNetwork({ id, hostId, vpcId, subnetId }: Instance, ports: PortMapping[]) {
    await this.hostPorts.reserve(hostId, id, ports);
    await this.dependencies.add(id, 'network', vpcId, subnetId);
  }

  async attachVolumes(instance: Instance, request: LaunchDto): Promise<void> {
    for (const { volume_id: ref, mount_path: path } of request.volumes) {
      await this.attachments.requestAttach(await this.volumes.lockUsable(ref), instance, path);
    }
  }

  /** Resolves to the work of the other resources whose rules name these groups. */
  async joinGroups(instance: Instance, request: LaunchDto): Promise<Work[]> {
    const work: Work[] = [];
    for (const ref of request.security_group_ids) {
      assertPermitted('sg:update');
      const group = await this.groups.lock(ref, instance.vpcId);
      work.push(...(await this.memberships.join(memberOf(instance), group)));
      instance.groupIds = [...new Set(instance.groupIds).add(group.id)].sort();
    }
    return work;
  }
}
