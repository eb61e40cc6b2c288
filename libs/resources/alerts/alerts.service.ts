import { Injectable } from '@nestjs/common';
import { currentActor, pageOfList } from '#platform';
import type { Page, PageQuery } from '#platform';
import { History } from '#resources/history';
import type { AlertRule } from '#resources/model';
import { presentRule, RULE_NAMES } from './alert.dto.js';
import type { AlertRuleDto, AlertsQuery } from './alert.dto.js';
import type { Alert } from './alert.entity.js';
import { AlertsStore } from './alerts.store.js';
import type { Scope } from './scope.js';

@Injectable()
export class AlertsService {
  constructor(
    private readonly store: AlertsStore,
    private readonly history: History,
  ) {}

  list(scope: Scope, query: AlertsQuery): Promise<Page<Alert>> {
    return this.store.page(scope, query);
  }

  async listRules(scope: Scope, query: PageQuery): Promise<Page<AlertRuleDto>> {
    const disabled = (await this.store.disabledRulesOf([scope])).map(({ rule }) => rule);
    return pageOfList(RULE_NAMES, query).map((name) => presentRule(name, !disabled.includes(name)));
  }

  async setRule(scope: Scope, name: AlertRule, isEnabled: boolean): Promise<AlertRuleDto> {
    await this.store.setRule(scope, name, isEnabled);
    const action = `alert_rule.${isEnabled ? 'enable' : 'disable'}` as const;
    const details = { name, of_installation: scope === null };
    await this.history.record(action, { id: currentActor().tenantId }, details);
    return presentRule(name, isEnabled);
  }
}
