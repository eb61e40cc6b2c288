import { Injectable } from '@nestjs/common';
import { currentActor, currentContext, Database, PubSub, TenantScoped } from '#platform';

/** `instance.launch`: the resource's type, then what happened to it. */
type Action = `${string}.${string}`;
/** Tenants read these, so they hold no secret. */
type Details = Record<string, unknown>;

export const eventsTopic = (tenantId: string): string => `events:${tenantId}`;

const typeOf = (action: Action) => action.slice(0, action.indexOf('.'));

/** Null when a worker acts, also on behalf of a resource that a person made. */
function currentPersonId(): string | null {
  const { actor, systemCause } = currentContext();
  return actor && systemCause === undefined ? actor.userId : null;
}

/** Writes history in the transaction of the change that it tells of. */
@Injectable()
export class History {
  constructor(
    private readonly db: Database,
    private readonly pubSub: PubSub,
  ) {}

  /** What the caller did: an audit entry and an event, in the resource's tenant or the caller's. */
  async record(action: Action, resource: { id: string; tenantId?: string }, details: Details = {}) {
    const { id, tenantId = currentActor().tenantId } = resource;
    const { client, systemCause } = currentContext();
    const { address = '', userAgent = '' } = client ?? {};
    await this.db.query(
      `INSERT INTO audit_entries
         (tenant_id, user_id, action, resource_type, resource_id, details, ip_address, user_agent)
       VALUES ($1, $2, $3, $4, $5, $6, $7, $8)`,
      [tenantId, currentPersonId(), action, typeOf(action), id, details, address, userAgent],
    );
    await this.event(action, { id, tenantId }, { caused_by: systemCause, ...details });
  }

  /** What has happened, without an audit entry. `instance.running` becomes `INSTANCE_RUNNING`. */
  async event(
    action: Action,
    { id, tenantId }: Pick<TenantScoped, 'id' | 'tenantId'>,
    metadata: Details = {},
  ): Promise<void> {
    const name = action.replace('.', '_').toUpperCase();
    await this.db.query(
      `INSERT INTO events
         (tenant_id, user_id, action, resource_type, resource_id, metadata, transaction_id)
       VALUES ($1, $2, $3, $4, $5, $6, pg_current_xact_id()::text::bigint)`,
      [tenantId, currentPersonId(), name, typeOf(action).toUpperCase(), id, metadata],
    );
    this.db.afterCommit(() => this.pubSub.publish(eventsTopic(tenantId)));
  }
}
