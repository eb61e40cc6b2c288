import { Controller, Param, Query } from '@nestjs/common';
import { ApiTags } from '@nestjs/swagger';
import { CommandGroup, Route } from '#platform';
import {
  CurrentUsageDto,
  CurrentUsageQuery,
  UsageHistoryDto,
  UsageHistoryQuery,
} from './history.dto.js';
import { UsageHistoryService } from './history.service.js';

@ApiTags('Usage')
@CommandGroup('usage', { about: 'What resources have used, and monthly reports' })
@Controller()
export class UsageHistoryController {
  constructor(private readonly usage: UsageHistoryService) {}

  @Route('GET /usage/resources', {
    id: 'Usage_current',
    command: false,
    summary: 'List what each resource uses now',
    description: 'The list is empty if no worker has measured anything for two minutes.',
    access: 'usage:read',
    returns: [CurrentUsageDto],
  })
  current(@Query() query: CurrentUsageQuery) {
    return this.usage.current(query);
  }

  @Route('GET /usage/resources/:id', {
    id: 'Usage_history',
    command: false,
    summary: 'Read what a resource has used over a range of time, even if it has been deleted',
    access: 'usage:read',
    returns: UsageHistoryDto,
  })
  history(@Param('id') ref: string, @Query() query: UsageHistoryQuery) {
    return this.usage.history(ref, query);
  }
}
