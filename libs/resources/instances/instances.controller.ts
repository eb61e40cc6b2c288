import { Body, Controller, Inject, Param, Query } from '@nestjs/common';
import { ApiTags } from '@nestjs/swagger';
import {
  CommandGroup,
  IfMatch,
  MessageDto,
  pageOfList,
  PageQuery,
  Route,
  SETTINGS,
} from '#platform';
import type { Settings } from '#platform';
import { DnsNames } from './dns-names.js';
import { InstanceLauncher } from './instance-launcher.js';
import { INSTANCE_TYPES } from './instance-types.js';
import {
  asDeleted,
  InstanceDto,
  InstancesQuery,
  InstanceTypeDto,
  presentInstance,
  presentType,
  ProgressDto,
  progressOf,
  ResizeDto,
} from './instance.dto.js';
import { InstancesService } from './instances.service.js';
import { LAUNCH_EXAMPLES, LaunchDto } from './launch.dto.js';

const UPDATE = { access: 'instance:update', returns: ProgressDto, waits: true } as const;

@ApiTags('Instances')
@CommandGroup('instance', { about: 'Containers in a VPC, with their logs and tags' })
@Controller()
export class InstancesController {
  constructor(
    @Inject(SETTINGS) private readonly settings: Settings,
    private readonly instances: InstancesService,
    private readonly launcher: InstanceLauncher,
    private readonly dnsNames: DnsNames,
  ) {}

  @Route('POST /instances', {
    id: 'Instances_launch',
    summary: 'Launch an instance',
    description: 'The answer comes at once, or with `Prefer: wait=30` when the instance is ready.',
    access: 'instance:launch',
    status: 202,
    returns: InstanceDto,
    waits: true,
    examples: { of: LaunchDto, bodies: LAUNCH_EXAMPLES },
  })
  async launch(@Body() request: LaunchDto) {
    const change = await this.launcher.launch(request);
    await this.dnsNames.warnIfTaken(change.row.vpcId, request.name);
    return change.answer(presentInstance, () => presentInstance(asDeleted(change.row)));
  }

  @Route('GET /instances', {
    id: 'Instances_list',
    summary: 'List instances',
    access: 'instance:read',
    returns: [InstanceDto],
  })
  async list(@Query() query: InstancesQuery) {
    return (await this.instances.list(query)).map(presentInstance);
  }

  @Route('GET /instances/:id', {
    id: 'Instances_get',
    summary: 'Show an instance',
    access: 'instance:read',
    returns: InstanceDto,
  })
  async get(@Param('id') ref: string) {
    return presentInstance(await this.instances.get(ref));
  }

  @Route('DELETE /instances/:id', {
    id: 'Instances_delete',
    isDestructive: true,
    summary: 'Delete an instance, and its files',
    description: 'Its processes are killed. Stop it first to let them finish. Its volumes stay.',
    access: 'instance:terminate',
    returns: MessageDto,
    waits: true,
  })
  async delete(@Param('id') ref: string, @IfMatch() version?: number) {
    return (await this.instances.delete({ ref, version })).answerDeletion('instance');
  }

  @Route('POST /instances/:id/stop', {
    id: 'Instances_stop',
    summary: 'Stop an instance',
    description:
      'The instance gets SIGTERM, and SIGKILL after 10 s. It keeps its files, address, ports and quota.',
    ...UPDATE,
  })
  async stop(@Param('id') ref: string, @IfMatch() version?: number) {
    return progressOf(await this.instances.stop({ ref, version }));
  }

  @Route('POST /instances/:id/start', {
    id: 'Instances_start',
    summary: 'Start a stopped instance, or retry a failed one',
    ...UPDATE,
  })
  async start(@Param('id') ref: string, @IfMatch() version?: number) {
    return progressOf(await this.instances.start({ ref, version }));
  }

  @Route('POST /instances/:id/pause', {
    id: 'Instances_pause',
    summary: "Freeze an instance's processes",
    ...UPDATE,
  })
  async pause(@Param('id') ref: string, @IfMatch() version?: number) {
    return progressOf(await this.instances.pause({ ref, version }));
  }

  @Route('POST /instances/:id/resume', {
    id: 'Instances_resume',
    summary: 'Resume a paused instance',
    ...UPDATE,
  })
  async resume(@Param('id') ref: string, @IfMatch() version?: number) {
    return progressOf(await this.instances.resume({ ref, version }));
  }

  @Route('POST /instances/:id/resize', {
    id: 'Instances_resize',
    summary: "Change an instance's type",
    description: 'The instance goes on running, unless it uses more memory than the new type has.',
    ...UPDATE,
    access: 'instance:resize',
  })
  async resize(@Param('id') ref: string, @Body() to: ResizeDto, @IfMatch() version?: number) {
    return progressOf(await this.instances.resize({ ref, version }, to.instance_type));
  }

  @Route('GET /instance-types', {
    id: 'Instances_types',
    summary: 'List instance types, smallest first',
    access: 'self',
    returns: [InstanceTypeDto],
  })
  types(@Query() query: PageQuery) {
    const { CLOUDYARD_NETWORK_MBPS: mbps } = this.settings;
    return pageOfList(INSTANCE_TYPES, query).map((type) => presentType(type, mbps));
  }
}
