import {
  applyDecorators,
  HttpCode,
  RequestMapping,
  RequestMethod,
  SetMetadata,
} from '@nestjs/common';
import type { ExecutionContext } from '@nestjs/common';
import { RouteConfig } from '@nestjs/platform-fastify';
import { documentRoute } from './route-docs.js';
import type { Method, RouteSpec } from './route-spec.js';

const ROUTE = Symbol('route');
const PROBE = Symbol('probe');

/** The permissions that routes need, which are those that a role can have. */
export const routePermissions = new Set<string>();

/**
 * Declares a route. Authentication, permission, rate limit, validation, the transaction,
 * idempotency, the envelope and the OpenAPI entry all follow from this. A path may end in `*key`,
 * which takes slashes too.
 */
export function Route(line: `${Method} /${string}`, spec: RouteSpec): MethodDecorator {
  const [method, path] = line.split(' ') as [Method, string];
  const { isTraffic, takesFile: takesText, takesBytes, takesStream } = spec;
  if (spec.access.includes(':')) routePermissions.add(spec.access);
  return applyDecorators(
    // Fastify's wildcard has no name.
    RequestMapping({ method: RequestMethod[method], path: path.replace(/\*key$/, '*') }),
    HttpCode(spec.status ?? 200),
    SetMetadata(ROUTE, spec),
    RouteConfig({ isTraffic, takesText, takesBytes, takesStream }),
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
