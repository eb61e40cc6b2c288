import { Body, Controller, Query } from '@nestjs/common';
import type { Type } from '@nestjs/common';
import { ApiTags } from '@nestjs/swagger';
import { CommandGroup, PageQuery, Route } from '#platform';
import {
  AlertDto,
  AlertRuleDto,
  AlertRuleNameDto,
  AlertsQuery,
  presentAlert,
} from './alert.dto.js';
import { AlertsService } from './alerts.service.js';
import type { RouteFamily } from './route-families.js';

export function alertsControllerOf({
  path,
  id,
  noun,
  whose,
  read,
  write,
  scope,
}: RouteFamily): Type {
  @ApiTags('Alerts')
  @CommandGroup(noun, { about: `The list and the rules of ${whose} alerts` })
  @Controller()
  class AlertsController {
    constructor(private readonly alerts: AlertsService) {}

    @Route(`GET ${path}`, {
      id: `${id}s_list`,
      summary: `List ${whose} alerts, newest first`,
      access: read,
      returns: [AlertDto],
    })
    async list(@Query() query: AlertsQuery) {
      return (await this.alerts.list(scope(), query)).map(presentAlert);
    }

    @Route(`GET ${path}/rules`, {
      id: `${id}s_rules`,
      summary: `List the rules of ${whose} alerts`,
      access: read,
      returns: [AlertRuleDto],
    })
    listRules(@Query() query: PageQuery) {
      return this.alerts.listRules(scope(), query);
    }

    @Route(`POST ${path}/rules/disable`, {
      id: `${id}s_disableRule`,
      summary: 'Turn a rule off. Its open alerts end without a message',
      access: write,
      returns: AlertRuleDto,
    })
    disableRule(@Body() { name }: AlertRuleNameDto) {
      return this.alerts.setRule(scope(), name, false);
    }

    @Route(`POST ${path}/rules/enable`, {
      id: `${id}s_enableRule`,
      summary: 'Turn a rule on again',
      access: write,
      returns: AlertRuleDto,
    })
    enableRule(@Body() { name }: AlertRuleNameDto) {
      return this.alerts.setRule(scope(), name, true);
    }
  }
  return AlertsController;
}
