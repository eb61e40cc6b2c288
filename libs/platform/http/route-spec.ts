import type { DtoClass } from './field.js';

export type Method = 'GET' | 'POST' | 'PUT' | 'PATCH' | 'DELETE';

/** Such as `GET /vpcs/:id`. */
export type RouteLine = `${Method} /${string}`;

/**
 * `open` needs no key. `self` needs any key, and touches only what is the caller's own. `member`
 * needs any key of the tenant, and the route's service checks what each request needs. `operator` needs
 * a platform operator. Anything else is the permission needed in the tenant.
 */
export type Access = 'open' | 'self' | 'member' | 'operator' | '*' | `${string}:${string}`;

export interface RouteSpec {
  /** The OpenAPI `operationId`, such as `Volumes_resize`. A released id never changes. */
  id: `${string}_${string}`;
  /**
   * The route's command, such as `db snapshot`, or false for none. By default it is the controller's
   * `@CommandGroup` and the second half of `id`: `volume resize`.
   */
  command?: `${string} ${string}` | false;
  /** The route destroys something that cannot be recovered, so its command asks first. */
  isDestructive?: boolean;
  /** Deprecates the route in favour of this one. Its command still works, but help omits it. */
  replacedBy?: RouteLine;
  summary: string;
  description?: string;
  access: Access;
  /** The path parameter that names the tenant to act in, in place of `X-Tenant-ID`. */
  tenantParam?: string;
  /** 200 unless given. */
  status?: 201 | 202 | 204 | 303;
  /** The class of `data`, a list of one, a map of strings, a string, a stream's media type, or `websocket`. */
  returns?:
    | DtoClass
    | [DtoClass]
    | 'map'
    | 'string'
    | 'text/plain'
    | 'text/event-stream'
    | 'application/octet-stream'
    | 'websocket';
  /** The response has no envelope, since another program's protocol fixes its form. */
  isBare?: boolean;
  /** With `?async=true` the status is 202, also for an idempotent replay, which skips the handler. */
  mayBeAsync?: boolean;
  /** The route answers with a `Deferred` that heeds `Prefer: wait`. */
  waits?: boolean;
  /**
   * The route carries tenants' data, and manages no resource. It has its own rate limit and body
   * limit, logs only at debug level, and has no transaction unless an `Idempotency-Key` needs one.
   * Its handler must refuse text that Postgres cannot store.
   */
  isTraffic?: boolean;
  /** The limit in bytes of its JSON body, in place of the usual one. */
  maxBodyBytes?: number;
  /** The body is a YAML or JSON file, which the handler gets unparsed through `@TextBody`. */
  takesFile?: boolean;
  /** The handler gets its body unparsed through `@BytesBody`, and this is the limit in bytes. */
  takesBytes?: number;
  /** The handler streams the body with `streamOf`. The route must be `isTraffic`, and not a POST. */
  takesStream?: boolean;
  /** Named examples of the body. The first is what Swagger UI offers to send. */
  examples?: { of: DtoClass; bodies: Record<string, object> };
}
