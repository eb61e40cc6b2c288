import { Body, Controller, Param, Query } from '@nestjs/common';
import { ApiTags } from '@nestjs/swagger';
import { CommandGroup, IfMatch, Route, TextBody } from '#platform';
import type { ExpectedVersion } from '#platform';
import { LoadDto, LoadQuery } from '../load/load.dto.js';
import { LoadService } from '../load/load.service.js';
import { AutoscalerDto, presentAutoscaler } from './autoscaler.dto.js';
import { AutoscalersService } from './autoscalers.service.js';
import { CpuAutoscalerDto } from './cpu-autoscaler.dto.js';
import { EXAMPLE_MANIFEST, ManifestDto } from './manifest.dto.js';

@ApiTags('Autoscaling')
@CommandGroup('autoscaler', { about: "A group's HorizontalPodAutoscaler" })
@Controller()
export class AutoscalersController {
  constructor(
    private readonly autoscalers: AutoscalersService,
    private readonly loads: LoadService,
  ) {}

  @Route('PUT /autoscaling/groups/:id/autoscaler', {
    id: 'Autoscalers_put',
    command: 'autoscaler set',
    summary: 'Scale a group by a HorizontalPodAutoscaler',
    description: "The body is a YAML or JSON file. Its bounds become the group's.",
    access: 'asg:update',
    returns: AutoscalerDto,
    takesFile: true,
    examples: { of: ManifestDto, bodies: { 'By CPU': EXAMPLE_MANIFEST } },
  })
  async put(
    @Param('id') ref: string,
    @TextBody() file: string,
    @IfMatch() expected: ExpectedVersion,
  ) {
    return presentAutoscaler(await this.autoscalers.put(ref, file, expected));
  }

  @Route('PUT /autoscaling/groups/:id/autoscaler/cpu', {
    id: 'Autoscalers_scaleOnCpu',
    command: 'group autoscale',
    summary: "Scale a group by its members' CPU use",
    description: 'If the group has a manifest, its other metrics and its behavior stay.',
    access: 'asg:update',
    returns: AutoscalerDto,
  })
  async scaleOnCpu(@Param('id') ref: string, @Body() request: CpuAutoscalerDto) {
    return presentAutoscaler(await this.autoscalers.scaleOnCpu(ref, request));
  }

  @Route('GET /autoscaling/groups/:id/autoscaler', {
    id: 'Autoscalers_get',
    summary: "Read a group's autoscaler, with its status",
    access: 'asg:read',
    returns: AutoscalerDto,
  })
  async get(@Param('id') ref: string) {
    return presentAutoscaler(await this.autoscalers.get(ref));
  }

  @Route('GET /autoscaling/groups/:id/load', {
    id: 'Autoscalers_load',
    summary: "Read a group's recorded load, and its targets",
    access: 'asg:read',
    returns: LoadDto,
  })
  load(@Param('id') ref: string, @Query() { hours }: LoadQuery) {
    return this.loads.describe(ref, hours);
  }

  @Route('DELETE /autoscaling/groups/:id/autoscaler', {
    id: 'Autoscalers_delete',
    isDestructive: true,
    summary: "Delete a group's autoscaler",
    description: 'The group keeps its bounds and its size.',
    access: 'asg:update',
    status: 204,
  })
  delete(@Param('id') ref: string, @IfMatch() expected: ExpectedVersion) {
    return this.autoscalers.delete(ref, expected);
  }
}
