import { Body, Controller, Param } from '@nestjs/common';
import { ApiTags } from '@nestjs/swagger';
import { CommandGroup, Route } from '#platform';
import { InstanceAttachmentsService } from './instance-attachments.service.js';
import {
  AttachedDto,
  AttachVolumeDto,
  MembershipDto,
  presentRemount,
  RemountDto,
} from './instance-attachments.dto.js';
import { ProgressDto, progressOf } from './instance.dto.js';

const RESTARTS = 'A running instance is restarted. It keeps its files, and its log begins anew.';

@ApiTags('Volumes')
@CommandGroup('volume')
@Controller()
export class InstanceVolumesController {
  constructor(private readonly attachments: InstanceAttachmentsService) {}

  @Route('POST /volumes/:id/attach', {
    id: 'InstanceVolumes_attach',
    summary: 'Mount a volume in an instance',
    description: `${RESTARTS} A volume that is in use is a 409.`,
    access: 'volume:update',
    returns: AttachedDto,
    waits: true,
  })
  async attach(@Param('id') ref: string, @Body() request: AttachVolumeDto) {
    return progressOf(await this.attachments.attachVolume(ref, request), (asked, now) => ({
      ...presentRemount(asked, now),
      device_path: request.mount_path,
    }));
  }

  @Route('POST /volumes/:id/detach', {
    id: 'InstanceVolumes_detach',
    summary: 'Unmount a volume from its instance',
    description: `${RESTARTS} A volume that is not attached is a 400.`,
    access: 'volume:update',
    returns: RemountDto,
    waits: true,
  })
  async detach(@Param('id') ref: string) {
    return progressOf(await this.attachments.detachVolume(ref), presentRemount);
  }
}

const MEMBERSHIP = { access: 'sg:update', returns: ProgressDto, waits: true } as const;

@ApiTags('Security groups')
@CommandGroup('security-group')
@Controller()
export class InstanceGroupsController {
  constructor(private readonly attachments: InstanceAttachmentsService) {}

  @Route('POST /security-groups/attach', {
    id: 'InstanceGroups_attach',
    summary: 'Put an instance in a security group',
    description:
      'The instance goes on running, and from then on accepts only what its groups allow.',
    ...MEMBERSHIP,
  })
  async attach(@Body() request: MembershipDto) {
    return progressOf(await this.attachments.changeGroup('join', request));
  }

  @Route('POST /security-groups/detach', {
    id: 'InstanceGroups_detach',
    summary: 'Take an instance out of a security group',
    description: 'An instance that is in no group accepts all traffic from its VPC.',
    ...MEMBERSHIP,
  })
  async detach(@Body() request: MembershipDto) {
    return progressOf(await this.attachments.changeGroup('leave', request));
  }
}
