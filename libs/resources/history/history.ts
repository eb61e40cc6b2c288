import { Injectable } from '@nestjs/common';
import {
  brokenConstraint,
  currentActor,
  currentContext,
  Database,
  PubSub,
  tenantDeleted,
  TenantScoped,
} from '#platform';
import { HistoryStore } from './history.store.js';

/** `instance.launch`: the resource's type, then what happened to it. */
type Action = `${string}.${string}`;
/** Tenants read these, so they must contain no secret. */
type Details = Record<string, unknown>;

export const eventsTopic = (tenantId: string): string => `events:${tenantId}`;

const typeOf = (action: Action) => action.slice(0, action.indexOf('.'));

/** Null when a worker acts, also on behalf of a resource that a person made. */
function currentPersonId(): string | null {
  const { actor, systemCause } = currentContext();
  return actor && systemCause === undefined ? actor.userId : null;
}

/** Writes events and audit entries in the transaction of the change that they describe. */
@Injectable()
export class History {
  constructor(
    private readonly db: Database,
    private readonly store: HistoryStore,
    private readonly pubSub: PubSub,
  ) {}

  /**
   * Records what the caller did as an audit entry and an event, in the resource's tenant or else
   * the caller's.
   */
  async record(action: Action, resource: { id: string; tenantId?: string }, details: Details = {}) {
    const { id, tenantId = currentActor().tenantId } = resource;
    const { client, systemCause } = currentContext();
    await this.store
      .insertAuditEntry({
        tenantId,
        userId: currentPersonId(),
        action,
        resourceType: typeOf(action),
        resourceId: id,
        details,
        // Both are empty for an action that no request caused.
        ipAddress: client?.address ?? '',
        userAgent: client?.userAgent ?? '',
      })
      .catch((error: unknown) => {
        throw brokenConstraint(error) === 'audit_entries_tenant_id_fkey' ? tenantDeleted() : error;
      });
    await this.event(action, { id, tenantId }, { caused_by: systemCause, ...details });
  }

  /** Records an event without an audit entry. `instance.running` becomes `INSTANCE_RUNNING`. */
  async event(
    action: Action,
    { id, tenantId }: Pick<TenantScoped, 'id' | 'tenantId'>,
    metadata: Details = {},
  ): Promise<void> {
    await this.store.insertEvent({
      tenantId,
      userId: currentPersonId(),
      action: action.replace('.', '_').toUpperCase(),
      resourceType: typeOf(action).toUpperCase(),
      resourceId: id,
      metadata,
    });
    this.db.afterCommit(() => this.pubSub.publish(eventsTopic(tenantId)));
  }
}
