import { EXAMPLE_ID, EXAMPLE_TIME, OneOf, Out, PageQuery } from '#platform';
import { ALERT_RULES } from '#resources/model';
import type { AlertRule } from '#resources/model';
import type { Alert } from './alert.entity.js';

export const RULE_NAMES = Object.keys(ALERT_RULES) as AlertRule[];
const STATUSES = ['open', 'resolved', 'silenced'] as const;

export class AlertsQuery extends PageQuery {
  @OneOf('Lists only the alerts with this status.', STATUSES, { optional: true })
  status?: (typeof STATUSES)[number];
}

export class AlertDto {
  @Out('Its id.', EXAMPLE_ID) id!: string;
  @Out('`silenced` if it ended because its rule was turned off.', 'open', { enum: STATUSES })
  status!: string;
  @Out('The rule that raised it.', 'crash_loop', { enum: RULE_NAMES }) rule!: AlertRule;
  @Out('`critical` if the resource has not been serving.', 'critical', {
    enum: ['warning', 'critical'],
  })
  severity!: string;
  @Out('The resource that it is about.', EXAMPLE_ID) resource_id!: string;
  @Out("That resource's type.", 'instance') resource_type!: string;
  @Out("That resource's name.", 'web') resource_name!: string;
  @Out('What was wrong when it opened, or when it got worse.', 'It exited with code 1.')
  reason!: string;
  @Out('When it opened.', EXAMPLE_TIME) created_at!: Date;
  @Out('When it ended.', EXAMPLE_TIME, { optional: true }) resolved_at?: Date;
}

export const presentAlert = (alert: Alert): AlertDto => ({
  id: alert.id,
  status: alert.resolvedAt ? (alert.isSilenced ? 'silenced' : 'resolved') : 'open',
  rule: alert.rule,
  severity: alert.isDown ? 'critical' : 'warning',
  resource_id: alert.subjectId,
  resource_type: alert.subjectType,
  resource_name: alert.subjectName,
  reason: alert.reason,
  created_at: alert.createdAt,
  resolved_at: alert.resolvedAt ?? undefined,
});

export class AlertRuleNameDto {
  @OneOf('The rule.', RULE_NAMES) name!: AlertRule;
}

export class AlertRuleDto {
  @Out('Its name.', 'crash_loop', { enum: RULE_NAMES }) name!: string;
  @Out('Whether it raises alerts.', true) enabled!: boolean;
  @Out('What it tells of.', ALERT_RULES.crash_loop) description!: string;
}

export const presentRule = (name: AlertRule, enabled: boolean): AlertRuleDto => ({
  name,
  enabled,
  description: ALERT_RULES[name],
});
