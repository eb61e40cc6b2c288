import { Body, Controller, Param, Query } from '@nestjs/common';
import { ApiTags } from '@nestjs/swagger';
import { CommandGroup, IfMatch, PageQuery, Route } from '#platform';
import type { ExpectedVersion } from '#platform';
import { presentGroup, ScalingGroupDto } from '../groups/group.dto.js';
import { EditEnvDto } from '../templates/template.dto.js';
import { presentRevision, RevisionDto, RollbackDto } from './revision.dto.js';
import { RevisionsService } from './revisions.service.js';

const ROLLOUT = { access: 'asg:update', returns: ScalingGroupDto, waits: true } as const;

@ApiTags('Scaling groups')
@CommandGroup('group')
@Controller()
export class RevisionsController {
  constructor(private readonly revisions: RevisionsService) {}

  @Route('GET /autoscaling/groups/:id/revisions', {
    id: 'Revisions_history',
    summary: "List a group's revisions, newest first",
    access: 'asg:read',
    returns: [RevisionDto],
  })
  async history(@Param('id') ref: string, @Query() query: PageQuery) {
    return (await this.revisions.list(ref, query)).map(presentRevision);
  }

  @Route('POST /autoscaling/groups/:id/rollback', {
    id: 'Revisions_rollback',
    summary: "Roll out an earlier revision's template again",
    description:
      'This makes a new revision. It has no release command and no canary, unless the earlier one did not succeed.',
    ...ROLLOUT,
  })
  async rollback(
    @Param('id') ref: string,
    @Body() { revision }: RollbackDto,
    @IfMatch() expected: ExpectedVersion,
  ) {
    return (await this.revisions.rollBack(ref, revision, expected)).answer(presentGroup);
  }

  @Route('POST /autoscaling/groups/:id/restart', {
    id: 'Revisions_restart',
    summary: "Replace a group's members with new ones from the same template",
    ...ROLLOUT,
  })
  async restart(@Param('id') ref: string, @IfMatch() expected: ExpectedVersion) {
    return (await this.revisions.restart(ref, expected)).answer(presentGroup);
  }

  @Route('PATCH /autoscaling/groups/:id/env', {
    id: 'Revisions_editEnv',
    command: false,
    summary: "Set or remove some of a group's variables, and keep the others",
    ...ROLLOUT,
    examples: { of: EditEnvDto, bodies: { 'One variable': { set: ['LOG_LEVEL=debug'] } } },
  })
  async editEnv(
    @Param('id') ref: string,
    @Body() request: EditEnvDto,
    @IfMatch() expected: ExpectedVersion,
  ) {
    return (await this.revisions.editEnv(ref, request, expected)).answer(presentGroup);
  }

  @Route('POST /autoscaling/groups/:id/rotate-keys', {
    id: 'Revisions_rotateKeys',
    summary: 'Give a group new keys for the queues and buckets that it uses',
    description: 'Its members are replaced, and the old keys work until the last of them has gone.',
    ...ROLLOUT,
  })
  async rotateKeys(@Param('id') ref: string, @IfMatch() expected: ExpectedVersion) {
    return (await this.revisions.rotateKeys(ref, expected)).answer(presentGroup);
  }
}
