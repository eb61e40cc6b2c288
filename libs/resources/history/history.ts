import { Injectable } from '@nestjs/common';
import { currentActor, currentContext, Database, PubSub } from '#platform';
import type { Owned } from '#platform';

/** `instance.launch`: the resource's type, then what happened to it. */
type Action = `${string}.${string}`;
/** Tenants read these, so they hold no secret. */
type Details = Record<string, unknown>;

export const eventsTopic = (tenantId: string): string => `events:${tenantId}`;

const typeOf = (action: Action) => action.slice(0, action.indexOf('.'));

/** Writes history in the transaction of the change that it tells of. */
@Injectable()
export class History {
  constructor(
    private readonly db: Database,
    private readonly pubSub: PubSub,
  ) {}

  /** What the caller did: an audit entry and an event, in the resource's tenant or the caller's. */
  async record(action: Action, resource: { id: string; tenantId?: string }, details: Details = {}) {
    const { userId, tenantId: own } = currentActor();
    const { id, tenantId = own } = resource;
    const { address = '', userAgent = '' } = currentContext().client ?? {};
    await this.db.query(
      `INSERT INTO audit_entries
         (tenant_id, user_id, action, resource_type, resource_id, details, ip_address, user_agent)
       VALUES ($1, $2, $3, $4, $5, $6, $7, $8)`,
      [tenantId, userId, action, typeOf(action), id, details, address, userAgent],
    );
    await this.event(action, { id, tenantId, userId }, details);
  }

  /** What a worker observed. `instance.running` becomes `INSTANCE_RUNNING`. */
  async event(
    action: Action,
    { id, tenantId, userId }: Pick<Owned, 'id' | 'tenantId' | 'userId'>,
    metadata: Details = {},
  ): Promise<void> {
    const [name, type] = [action.replace('.', '_'), typeOf(action)].map((s) => s.toUpperCase());
    await this.db.query(
      `INSERT INTO events
         (tenant_id, user_id, action, resource_type, resource_id, metadata, transaction_id)
       VALUES ($1, $2, $3, $4, $5, $6, pg_current_xact_id()::text::bigint)`,
      [tenantId, userId, name, type, id, metadata],
    );
    this.db.afterCommit(() => this.pubSub.publish(eventsTopic(tenantId)));
  }
}
