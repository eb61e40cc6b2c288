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
import type { Method, RouteLine, RouteSpec } from './route-spec.js';

const ROUTE = Symbol('route');
const PROBE = Symbol('probe');

export interface RouteDeclaration {
  line: RouteLine;
  spec: RouteSpec;
}

/** A DELETE must say whether it destroys something. */
type SpecOf<Line> = Line extends `DELETE ${string}`
  ? RouteSpec & { isDestructive: boolean }
  : RouteSpec;

/** The permissions that routes need, which are those that a role can have. */
export const routePermissions = new Set<string>();

/**
 * Declares a route. Authentication, permission, rate limit, validation, the transaction,
 * idempotency, the envelope, the OpenAPI entry and the command all follow from this. A path may end
 * in `*key`, which takes slashes too.
 */
export function Route<Line extends RouteLine>(line: Line, spec: SpecOf<Line>): MethodDecorator {
  const [method, path] = line.split(' ') as [Method, string];
  const { isTraffic, takesFile: takesText, takesBytes, takesStream, maxBodyBytes } = spec;
  if (spec.access.includes(':')) routePermissions.add(spec.access);
  return applyDecorators(
    // Fastify's wildcard has no name.
    RequestMapping({ method: RequestMethod[method], path: path.replace(/\*key$/, '*') }),
    HttpCode(spec.status ?? 200),
    SetMetadata(ROUTE, { line, spec } satisfies RouteDeclaration),
    RouteConfig({ isTraffic, takesText, takesBytes, takesStream, maxBodyBytes }),
    ...documentRoute(method, path, spec),
  );
}

/** Marks a controller for monitoring systems: no key, no rate limit, no envelope. */
export const Probe = (): ClassDecorator => SetMetadata(PROBE, true);

export const declarationOf = (handler: object) =>
  Reflect.getMetadata(ROUTE, handler) as RouteDeclaration | undefined;

/** The route's spec, or undefined for a probe. A handler that is neither is never served. */
export function routeOf(execution: ExecutionContext): RouteSpec | undefined {
  const spec = declarationOf(execution.getHandler())?.spec;
  if (spec || Reflect.hasMetadata(PROBE, execution.getClass())) return spec;
  throw new Error(`${execution.getClass().name}.${execution.getHandler().name} lacks @Route`);
}
