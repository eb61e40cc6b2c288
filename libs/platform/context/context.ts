import { AsyncLocalStorage } from 'node:async_hooks';
import type { Span } from '@opentelemetry/api';

/** Who is asking, and in which tenant. */
export interface Actor {
  userId: string;
  tenantId: string;
  /** The user's permissions in `tenantId`. */
  permissions: readonly string[];
  /** Set for a service account: the permissions that it has on single resources. */
  limitedGrants?: readonly { permission: string; id?: string; name: string }[];
  isOperator: boolean;
  /** The API key that authenticated the request, if one did. */
  keyId?: string;
  /** That key acts only in `tenantId`, and has no say over its user's account. */
  isKeyLimited?: boolean;
  /** The installation shows the values of plain variables only to those who can change them. */
  hidesVariables?: boolean;
}

/** The background job that a worker is running, for code outside its reconciler. */
export interface CurrentWork {
  /** The id of the job's row in the ledger. */
  readonly entryId: string;
  readonly tenantId: string | null;
  /** The job protects data or traffic, and must not wait behind anything slow. */
  readonly isUrgent: boolean;
  /** Await this before each change to infrastructure. The promise rejects once the lease is lost. */
  whenHeld(): Promise<void>;
  /** A transaction that commits only if this worker still holds the lease. All writes go here. */
  write<T>(work: () => Promise<T>): Promise<T>;
}

/** What travels with a request, and with the background work that it causes. */
export interface Context {
  requestId?: string;
  actor?: Actor;
  /** Set when the system, and no person, acts in `actor`'s tenant. Names what caused the action. */
  systemCause?: string;
  client?: { address: string; userAgent: string };
  /** The response's `meta.warnings`. */
  warnings?: string[];
  /** Aborts calls to infrastructure: the lease was lost, or the caller's deadline passed. */
  signal?: AbortSignal;
  work?: CurrentWork;
  /** The host that the drivers act on. */
  hostId?: string;
  /** Set only while tracing is on, and this work is part of a trace. */
  span?: Span;
}

const storage = new AsyncLocalStorage<Context>();

export const withContext = <T>(context: Context, work: () => T): T => storage.run(context, work);

export const currentContext = (): Context => storage.getStore() ?? {};

/** Every call to a driver within `work` goes to that host. */
export const onHost = <T>(hostId: string, work: () => T): T =>
  withContext({ ...currentContext(), hostId }, work);

export function currentHostId(): string {
  const { hostId } = currentContext();
  if (!hostId) throw new Error('This code acts on a host, and none has been named with onHost');
  return hostId;
}

export function currentActor(): Actor {
  const { actor } = currentContext();
  if (!actor) throw new Error('This code needs an authenticated caller, and there is none');
  return actor;
}

/** Runs `work` so that its events and audit entries name `cause`, and no user. */
export const asSystem = <T>(cause: string, work: () => T): T =>
  withContext({ ...currentContext(), systemCause: cause }, work);

/**
 * Lets a worker use services in a resource's tenant. Permissions were checked when a user made the
 * resource, so none is checked again.
 */
export const onBehalfOf = <T>(
  { userId, tenantId }: Pick<Actor, 'userId' | 'tenantId'>,
  cause: string,
  work: () => T,
): T =>
  withContext(
    {
      ...currentContext(),
      actor: { userId, tenantId, permissions: ['*'], isOperator: false },
      client: { address: '', userAgent: cause },
      systemCause: cause,
    },
    work,
  );

/** Adds a warning to the response's `meta.warnings`. */
export const addWarning = (warning: string): void => void currentContext().warnings?.push(warning);

/** Runs `work` as a user, for a request that came without a key and has since proved whose it is. */
export const actingAs = <T>(userId: string, tenantId: string, work: () => T): T =>
  withContext(
    { ...currentContext(), actor: { userId, tenantId, permissions: [], isOperator: false } },
    work,
  );
