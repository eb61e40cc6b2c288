import { Body, Controller, Param, Query } from '@nestjs/common';
import { ApiTags } from '@nestjs/swagger';
import { CommandGroup, MessageDto, PageQuery, Route } from '#platform';
import {
  CreateReplicaDto,
  DatabaseDto,
  presentDatabase,
  SwitchoverDto,
} from '../databases/database.dto.js';
import { answerPromotion } from './promotion-answer.js';
import { ReplicasService } from './replicas.service.js';

@ApiTags('Replicas')
@CommandGroup('replica', { about: "A database's replicas" })
@Controller()
export class ReplicasController {
  constructor(private readonly replicas: ReplicasService) {}

  @Route('POST /databases/:id/replicas', {
    id: 'Replicas_create',
    summary: 'Add a read replica',
    description:
      "The replica has its primary's size, storage and parameters, and takes over if the primary fails.",
    access: 'db:create',
    status: 201,
    returns: DatabaseDto,
    waits: true,
  })
  async create(@Param('id') ref: string, @Body() { name }: CreateReplicaDto) {
    return (await this.replicas.create(ref, name)).answer(presentDatabase);
  }

  @Route('GET /databases/:id/replicas', {
    id: 'Replicas_list',
    summary: "List a database's replicas, and their lag",
    access: 'db:read',
    returns: [DatabaseDto],
  })
  async list(@Param('id') ref: string, @Query() query: PageQuery) {
    return (await this.replicas.list(ref, query)).map(presentDatabase);
  }

  @Route('POST /databases/:id/promote', {
    id: 'Replicas_promote',
    summary: 'Detach a replica, as a database of its own',
    description:
      'The replica keeps its password, and gets a connection string of its own. For a primary, the answer is 400.',
    access: 'db:update',
    returns: MessageDto,
    waits: true,
  })
  async promote(@Param('id') ref: string) {
    return answerPromotion(await this.replicas.promote(ref));
  }

  @Route('POST /databases/:id/switchover', {
    id: 'Replicas_switchover',
    summary: 'Swap a replica with its primary',
    description: "No write is lost. The primary's connection string then leads to this database.",
    access: 'db:update',
    returns: DatabaseDto,
    waits: true,
  })
  async switchover(@Param('id') ref: string, @Body() { force }: SwitchoverDto) {
    return (await this.replicas.switchover(ref, force)).answer(presentDatabase);
  }
}
