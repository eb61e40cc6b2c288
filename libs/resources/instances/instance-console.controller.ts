import { Body, Controller, Param, Query } from '@nestjs/common';
import { ApiTags } from '@nestjs/swagger';
import { CommandGroup, Route } from '#platform';
import { ExecDto, ExecResultDto, LogsQuery, StatsDto } from './instance-console.dto.js';
import { InstanceConsoleService } from './instance-console.service.js';

@ApiTags('Instances')
@CommandGroup('instance')
@Controller()
export class InstanceConsoleController {
  constructor(private readonly console: InstanceConsoleService) {}

  @Route('GET /instances/:id/logs', {
    id: 'InstanceConsole_logs',
    summary: "Read or follow an instance's output",
    description:
      'Returns stdout and stderr together, and at most 4 MiB of the last lines. An instance without a container is a 409.',
    access: 'instance:read',
    returns: 'text/plain',
  })
  logs(@Param('id') ref: string, @Query() query: LogsQuery) {
    return this.console.logs(ref, query);
  }

  @Route('GET /instances/:id/stats', {
    id: 'InstanceConsole_stats',
    summary: "Measure an instance's use of CPU, memory, network and disk",
    description: 'Measuring takes a second or two. An instance that is not running is a 409.',
    access: 'instance:read',
    returns: StatsDto,
  })
  stats(@Param('id') ref: string) {
    return this.console.stats(ref);
  }

  @Route('POST /instances/:id/exec', {
    id: 'InstanceConsole_exec',
    summary: 'Run one command in an instance',
    description:
      'The command runs at most once, with no terminal and no input. `GET /instances/{id}/terminal` gives both.',
    access: 'instance:update',
    returns: ExecResultDto,
  })
  exec(@Param('id') ref: string, @Body() request: ExecDto) {
    return this.console.exec(ref, request);
  }
}
