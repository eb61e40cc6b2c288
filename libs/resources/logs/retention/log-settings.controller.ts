import { Body, Controller, Param } from '@nestjs/common';
import { ApiTags } from '@nestjs/swagger';
import { CommandGroup, currentActor, Route } from '#platform';
import { OperatorsService } from '#resources/identity';
import { LogSettingsDto, SetLogCapDto, SetLogRetentionDto } from './log-settings.dto.js';
import { LogSettingsService } from './log-settings.service.js';

@ApiTags('Logs')
@CommandGroup('log')
@Controller()
export class LogSettingsController {
  constructor(
    private readonly settings: LogSettingsService,
    private readonly operators: OperatorsService,
  ) {}

  @Route('GET /log-settings', {
    id: 'LogSettings_settings',
    summary: 'Show for how long logs are kept, and how much they take',
    access: 'log:read',
    returns: LogSettingsDto,
  })
  get() {
    return this.settings.of(currentActor().tenantId);
  }

  @Route('PUT /log-settings', {
    id: 'LogSettings_setRetention',
    summary: 'Set for how long logs are kept',
    description: 'Lines that are older than a shorter retention are deleted within a minute.',
    access: 'tenant:update',
    returns: LogSettingsDto,
  })
  setRetention(@Body() request: SetLogRetentionDto) {
    return this.settings.setRetention(currentActor().tenantId, request);
  }

  @Route('PUT /admin/tenants/:id/log-cap', {
    id: 'LogSettings_setCap',
    command: 'admin set-log-cap',
    summary: "Set how much a tenant's logs may take",
    access: 'operator',
    returns: LogSettingsDto,
  })
  async setCap(@Param('id') ref: string, @Body() request: SetLogCapDto) {
    return this.settings.setCap((await this.operators.getTenant(ref)).id, request);
  }
}
