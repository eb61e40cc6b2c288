import { Controller, Param, Query } from '@nestjs/common';
import { ApiTags } from '@nestjs/swagger';
import { CommandGroup, Route } from '#platform';
import { Leadership } from '#reconcile';
import {
  LeaderDto,
  LedgerEntryDto,
  LedgerQuery,
  presentEntry,
  presentLeader,
  presentWorker,
  WorkerDto,
} from './operations.dto.js';
import { OperationsService } from './operations.service.js';

@ApiTags('Operators')
@CommandGroup('admin')
@Controller()
export class OperationsController {
  constructor(
    private readonly operations: OperationsService,
    private readonly leadership: Leadership,
  ) {}

  @Route('GET /admin/ledger', {
    id: 'Operations_ledger',
    summary: 'List the ledger of background work',
    access: 'operator',
    returns: [LedgerEntryDto],
  })
  async ledger(@Query() query: LedgerQuery) {
    return (await this.operations.entries(query)).map(presentEntry);
  }

  @Route('GET /admin/dead-letters', {
    id: 'Operations_deadLetters',
    summary: 'List work that has been given up',
    access: 'operator',
    returns: [LedgerEntryDto],
  })
  async deadLetters(@Query() query: LedgerQuery) {
    return (await this.operations.entries(query, 'dead')).map(presentEntry);
  }

  @Route('POST /admin/dead-letters/:id/redrive', {
    id: 'Operations_redrive',
    summary: 'Give a dead letter a fresh set of attempts',
    access: 'operator',
    status: 202,
    returns: LedgerEntryDto,
  })
  async redrive(@Param('id') id: string) {
    return presentEntry(await this.operations.redrive(id));
  }

  @Route('GET /admin/workers', {
    id: 'Operations_workers',
    summary: 'List the workers that are in touch with the database',
    access: 'operator',
    returns: [WorkerDto],
  })
  async workers() {
    return (await this.leadership.workers()).map(presentWorker);
  }

  @Route('GET /admin/leader', {
    id: 'Operations_leader',
    summary: 'Show the leader and its term',
    access: 'operator',
    returns: LeaderDto,
  })
  async leader() {
    return presentLeader(await this.leadership.read());
  }

  @Route('POST /admin/leader/resign', {
    id: 'Operations_resign',
    summary: 'Make the leader resign',
    description: 'Answers with the next leader, once there is one.',
    access: 'operator',
    returns: LeaderDto,
    waits: true,
  })
  resign() {
    return this.operations.resign();
  }
}
