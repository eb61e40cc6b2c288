import { Injectable } from '@nestjs/common';
import { In, IsNull, Not } from 'typeorm';
import { Database, pageOf } from '#platform';
import type { Page } from '#platform';
import type { AlertRule } from '#resources/model';
import type { AlertsQuery } from './alert.dto.js';
import { Alert, DisabledRule } from './alert.entity.js';
import { inScope } from './scope.js';
import type { Scope } from './scope.js';

const WITH_STATUS = {
  open: { resolvedAt: IsNull() },
  resolved: { resolvedAt: Not(IsNull()), isSilenced: false },
  silenced: { isSilenced: true },
};

@Injectable()
export class AlertsStore {
  constructor(private readonly db: Database) {}

  page(scope: Scope, query: AlertsQuery): Promise<Page<Alert>> {
    const where = { ...inScope(scope), ...(query.status && WITH_STATUS[query.status]) };
    return pageOf(this.db.unscoped(Alert), query, { where, newestFirst: true });
  }

  /** Of all scopes. */
  allOpen(): Promise<Alert[]> {
    return this.db.prepared.find(Alert, 'WHERE resolved_at IS NULL');
  }

  async insert(fields: Partial<Alert>): Promise<Alert> {
    const alerts = this.db.unscoped(Alert);
    const alert = alerts.create(fields);
    await alerts.insert(alert);
    return alert;
  }

  async update(alert: Alert, fields: Partial<Alert>): Promise<Alert> {
    await this.db.unscoped(Alert).update(alert.id, fields);
    return Object.assign(new Alert(), alert, fields);
  }

  disabledRulesOf(scopes: Scope[]): Promise<DisabledRule[]> {
    const tenantIds = scopes.filter((scope) => scope !== null);
    const ofInstallation = scopes.includes(null) ? [inScope(null)] : [];
    return this.db.unscoped(DisabledRule).findBy([{ tenantId: In(tenantIds) }, ...ofInstallation]);
  }

  async setRule(scope: Scope, rule: AlertRule, isEnabled: boolean): Promise<void> {
    const rules = this.db.unscoped(DisabledRule);
    await rules.delete({ ...inScope(scope), rule });
    if (!isEnabled) await rules.insert({ tenantId: scope, rule });
  }
}
