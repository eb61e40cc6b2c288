import { Injectable } from '@nestjs/common';
import type { CanActivate, ExecutionContext } from '@nestjs/common';
import { isUUID } from 'class-validator';
import type { FastifyRequest } from 'fastify';
import {
  anonymousRateKeyOf,
  ApiError,
  assertStorable,
  headerOf,
  invalidField,
  notFound,
  quote,
  RateLimit,
  routeOf,
} from '#platform';
import type { Actor, RouteSpec } from '#platform';
import { targetOfRoute } from '../service-accounts/grants.js';
import { authorize } from './authorize.js';
import { Callers } from './callers.js';
import type { Caller } from './callers.js';

/** Runs before every route, and enforces the `access` that the route declares. */
@Injectable()
export class AccessGuard implements CanActivate {
  constructor(
    private readonly callers: Callers,
    private readonly rateLimit: RateLimit,
  ) {}

  async canActivate(execution: ExecutionContext): Promise<boolean> {
    const route = routeOf(execution);
    if (!route) return true;
    const request = execution.switchToHttp().getRequest<FastifyRequest>();
    if (route.access === 'open') {
      await this.rateLimit.count(anonymousRateKeyOf(request));
      return true;
    }

    const identify = async () => {
      const key = keyOf(request);
      return key
        ? this.callers.identify(key, anonymousRateKeyOf(request), tenantOf(request, route))
        : undefined;
    };
    const caller = await identify();
    if (caller && route.isTraffic) await this.rateLimit.countTraffic(caller.keyId);
    else await this.rateLimit.count(caller?.keyId ?? anonymousRateKeyOf(request));
    request.context.actor = actorOf(caller, request, route);
    request.reauthorize = async () => actorOf(await identify(), request, route);
    return true;
  }
}

const keyOf = (request: FastifyRequest) =>
  headerOf(request, 'x-api-key') ??
  /^bearer\s+(\S+)$/i.exec(headerOf(request, 'authorization') ?? '')?.[1];

function tenantInPath(request: FastifyRequest, param: string): string {
  const tenant = (request.params as Record<string, string>)[param];
  if (tenant === undefined) throw new Error(`The route has no parameter ${param}`);
  assertStorable(tenant, param);
  return tenant.trim();
}

function tenantOf(request: FastifyRequest, { tenantParam }: RouteSpec): string | undefined {
  if (tenantParam) return tenantInPath(request, tenantParam);
  const id = headerOf(request, 'x-tenant-id');
  if (id === undefined || isUUID(id, 'loose')) return id;
  throw invalidField('X-Tenant-ID', `must be a tenant's id, a UUID, not ${quote(id)}`);
}

function actorOf(caller: Caller | undefined, request: FastifyRequest, route: RouteSpec): Actor {
  if (!caller) {
    const fault = keyOf(request) ? 'The API key is wrong, expired or revoked.' : 'No API key came.';
    throw new ApiError('UNAUTHORIZED', `${fault} Send one as X-API-Key or as a Bearer token.`);
  }
  if (!caller.tenant && route.tenantParam)
    throw notFound('tenant', tenantInPath(request, route.tenantParam));
  const isChange = route.isTraffic
    ? !route.access.endsWith(':read')
    : !['GET', 'HEAD'].includes(request.method) || route.returns === 'websocket';
  const { access } = route;
  const targetOf = () =>
    targetOfRoute(access, request.routeOptions.url ?? '', request.params as object);
  return authorize(caller, { access, isChange, targetOf });
}
