import { Inject, Injectable } from '@nestjs/common';
import { databaseNow, Hooks, TENANT_SLUGS, WORKER_SETTINGS } from '#platform';
import type { WorkerSettings } from '#platform';
import { sanitizeReason } from '#reconcile';
import type { Term } from '#reconcile';
import type { Problem } from '#resources/model';
import { Outboxes } from '#resources/topics';
import { presentAlert } from '../alert.dto.js';
import type { Alert } from '../alert.entity.js';
import { AlertsStore } from '../alerts.store.js';
import { isBuiltIn } from '../channels/channel.entity.js';
import { ChannelsStore } from '../channels/channels.store.js';
import type { Scope } from '../scope.js';
import type { AlertMessage } from './messages.js';
import type { Change } from './review.js';

/** The rest waits for the next round, so that one tenant's many alerts delay no other's. */
const CHANGES_PER_SCOPE = 20;

const scopeOf = (change: Change): Scope =>
  change.is === 'opened' ? change.problem.subject.tenantId : change.alert.tenantId;

const fieldsOf = ({ rule, subject, reason, isDown = false }: Problem) => ({
  rule,
  subjectName: subject.name,
  reason: sanitizeReason(reason),
  isDown,
});

/** A change of an alert commits together with its messages, so no crash loses or repeats one. */
@Injectable()
export class AlertRecorder {
  constructor(
    @Inject(WORKER_SETTINGS) private readonly settings: WorkerSettings,
    private readonly hooks: Hooks,
    private readonly alerts: AlertsStore,
    private readonly channels: ChannelsStore,
    private readonly outboxes: Outboxes,
  ) {}

  async record(term: Term, changes: Change[]): Promise<void> {
    const failures: unknown[] = [];
    for (const scope of new Set(changes.map(scopeOf))) {
      const own = changes.filter((it) => scopeOf(it) === scope).slice(0, CHANGES_PER_SCOPE);
      await term
        .write(() => this.recordIn(scope, own))
        .catch((error: unknown) => failures.push(error));
    }
    if (failures.length > 0) throw failures[0];
  }

  private async recordIn(scope: Scope, changes: Change[]): Promise<void> {
    const hasMail = Boolean(this.settings.CLOUDYARD_SMTP_URL);
    const channels = (await this.channels.lock(scope)).filter(
      (channel) => channel.isEnabled && (hasMail || !isBuiltIn(channel)),
    );
    const [tenant] = scope ? (await this.hooks.call(TENANT_SLUGS, [scope])).flat() : [];
    for (const change of changes) {
      const alert = await this.apply(change);
      if (change.is === 'silenced') continue;
      const message: AlertMessage = {
        event: change.is,
        tenant_id: scope,
        tenant: tenant?.slug,
        alert: presentAlert(alert),
      };
      for (const { outbox } of channels)
        await this.outboxes.add(outbox, JSON.stringify(message), alert.id);
    }
  }

  private apply(change: Change): Promise<Alert> {
    if (change.is === 'opened') {
      const { key, problem } = change;
      const { id: subjectId, tenantId, type: subjectType } = problem.subject;
      return this.alerts.insert({ key, tenantId, subjectId, subjectType, ...fieldsOf(problem) });
    }
    if (change.is === 'worsened') return this.alerts.update(change.alert, fieldsOf(change.problem));
    const end = { resolvedAt: databaseNow(), isSilenced: change.is === 'silenced' };
    return this.alerts.update(change.alert, end);
  }
}
