import {
  applyDecorators,
  HttpCode,
  RequestMapping,
  RequestMethod,
  SetMetadata,
} from '@nestjs/common';
import type { ExecutionContext } from '@nestjs/common';
import type { DtoClass } from './field.js';
import { documentRoute } from './route-docs.js';

export type Method = 'GET' | 'POST' | 'PUT' | 'PATCH' | 'DELETE';

/**
 * `open` needs no key. `self` needs any key, and touches only what is the caller's own. `operator`
 * needs a platform operator. Anything else is the permission needed in the tenant.
 */
export type Access = 'open' | 'self' | 'operator' | '*' | `${string}:${string}`;

export interface RouteSpec {
  summary: string;
  description?: string;
  access: Access;
  /** The path parameter that names the tenant to act in, in place of `X-Tenant-ID`. */
  tenantParam?: string;
  /** 200 unless given. */
  status?: 201 | 202 | 204;
  /** The class of `data`, a list of one, a map of strings, or the media type of a stream. */
  returns?: DtoClass | [DtoClass] | 'map' | 'text/plain' | 'text/event-stream';
  /** The route answers with a `Deferred` that heeds `Prefer: wait`. */
  waits?: boolean;
  /** Named examples of the body. The first is what Swagger UI offers to send. */
  examples?: { of: DtoClass; bodies: Record<string, object> };
}

const ROUTE = Symbol('route');
const PROBE = Symbol('probe');

/**
 * Declares a route. Authentication, permission, rate limit, validation, the transaction,
 * idempotency, the envelope and the OpenAPI entry all follow from this.
 */
export function Route(line: `${Method} /${string}`, spec: RouteSpec): MethodDecorator {
  const [method, path] = line.split(' ') as [Method, string];
  return applyDecorators(
    RequestMapping({ method: RequestMethod[method], path }),
    HttpCode(spec.status ?? 200),
    SetMetadata(ROUTE, spec),
    ...documentRoute(method, path, spec),
  );
}

/** Marks a controller for monitoring systems: no key, no rate limit, no envelope. */
export const Probe = (): ClassDecorator => SetMetadata(PROBE, true);

/** The route's declaration, or undefined for a probe. A handler that has neither is never served. */
export function routeOf(execution: ExecutionContext): RouteSpec | undefined {
  const spec = Reflect.getMetadata(ROUTE, execution.getHandler()) as RouteSpec | undefined;
  if (spec || Reflect.hasMetadata(PROBE, execution.getClass())) return spec;
  throw new Error(`${execution.getClass().name}.${execution.getHandler().name} lacks @Route`);
}
