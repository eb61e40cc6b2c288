import { randomUUID } from 'node:crypto';
import type { IncomingMessage } from 'node:http';
import { FastifyAdapter } from '@nestjs/platform-fastify';
import type { FastifyReply, FastifyRequest } from 'fastify';
import { Histogram } from 'prom-client';
import type { Settings } from '../config/settings.js';
import { withContext } from '../context/context.js';
import type { Actor, Context } from '../context/context.js';
import { ApiError } from '../errors/errors.js';
import { log } from '../ops/log.js';
import { endSpan, startSpan } from '../ops/tracing.js';
import { SECOND_MS } from '../units/time.js';
import { hideBody, limitArrivalTime, limitBufferedBytes } from './bodies.js';
import { sendError } from './error.filter.js';
import { headerOf } from './headers.js';
import {
  assertStorable,
  decodeText,
  MAX_BODY_BYTES,
  MAX_TRAFFIC_BODY_BYTES,
  parseJsonBody,
} from './json-body.js';
import { expectNoLateStreams } from './late-streams.js';
import { assertOwnOrigin, isFromIngress, isFromVpc } from './origin.js';
import { routeUpgrades } from './upgrades.js';

declare module 'fastify' {
  interface FastifyRequest {
    context: Context;
    /** Checks the caller's key and permission again, during a long response. Rejects if refused. */
    reauthorize?: () => Promise<Actor>;
  }
  interface FastifyContextConfig {
    /** As in `RouteSpec`. */
    isTraffic?: boolean;
    maxBodyBytes?: number;
    takesBytes?: number;
    takesStream?: boolean;
    takesText?: boolean;
  }
}

const MAX_USER_AGENT_LENGTH = 256;
const MAX_PATH_PARAMETER_LENGTH = 2048;

const duration = new Histogram({
  name: 'cloudyard_http_request_duration_seconds',
  help: 'Time to answer a request, by route pattern.',
  labelNames: ['method', 'route', 'status'],
  buckets: [0.005, 0.025, 0.1, 0.5, 2.5, 10, 60],
});

const routePattern = (request: FastifyRequest) => request.routeOptions.url ?? 'unmatched';
/** Monitoring systems call often, and by any host name. */
const isProbe = (request: FastifyRequest) => routePattern(request).startsWith('/health');

const isMetrics = (request: FastifyRequest) => /^\/metrics(\/|$)/.test(routePattern(request));
const isMonitoring = (request: FastifyRequest) => isProbe(request) || isMetrics(request);

function requestIdOf({ headers }: IncomingMessage): string {
  const given = headers['x-request-id']?.toString().trim();
  return given && /^[ -~]{1,128}$/.test(given) ? given : randomUUID();
}

function recordResponse(request: FastifyRequest, reply: FastifyReply): void {
  // The pattern and not the URL: a query string may hold a secret, and ids would bloat the metric.
  const labels = { method: request.method, route: routePattern(request), status: reply.statusCode };
  duration.observe(labels, reply.elapsedTime / SECOND_MS);
  const isRoutine =
    isMonitoring(request) || (request.routeOptions.config.isTraffic && reply.statusCode < 400);
  log[isRoutine ? 'debug' : 'info'](
    {
      request_id: request.id,
      ...labels,
      duration_ms: Math.round(reply.elapsedTime),
      tenant_id: request.context.actor?.tenantId,
    },
    'request',
  );
}

function trace(request: FastifyRequest, reply: FastifyReply): void {
  const { method, id, context } = request;
  const route = routePattern(request);
  const attributes = { 'http.request.method': method, 'http.route': route, request_id: id };
  const parent = headerOf(request, 'traceparent');
  const span = startSpan('request', `${method} ${route}`, attributes, parent);
  if (!span) return;
  context.span = span;
  reply.raw.once('close', () => {
    endSpan(span, reply.statusCode >= 500, { 'http.response.status_code': reply.statusCode });
  });
}

function readBody(request: FastifyRequest, bytes: Buffer): unknown {
  const { isTraffic, takesBytes, takesText } = request.routeOptions.config;
  if (takesBytes) return bytes;
  if (takesText) return decodeText(bytes);
  const body = parseJsonBody(bytes);
  if (!isTraffic) assertStorable(body);
  return body;
}

export function createHttpAdapter(settings: Settings): FastifyAdapter {
  expectNoLateStreams();
  const adapter = new FastifyAdapter({
    bodyLimit: MAX_BODY_BYTES,
    genReqId: requestIdOf,
    trustProxy: settings.CLOUDYARD_TRUSTED_PROXIES.length > 0 && settings.CLOUDYARD_TRUSTED_PROXIES,
    return503OnClosing: false,
    skipMiddie: true,
    routerOptions: { ignoreTrailingSlash: true, maxParamLength: MAX_PATH_PARAMETER_LENGTH },
    frameworkErrors: (error: unknown, _request: unknown, reply: FastifyReply) =>
      sendError(error, reply),
  });
  const fastify = adapter.getInstance();
  routeUpgrades(fastify.server);

  fastify.removeAllContentTypeParsers();
  fastify.addContentTypeParser(
    '*',
    { parseAs: 'buffer' },
    (request: FastifyRequest, body: Buffer) =>
      Promise.resolve().then(() => readBody(request, body)),
  );
  fastify.addHook('onRoute', (route) => {
    if (route.config?.isTraffic) route.bodyLimit = MAX_TRAFFIC_BODY_BYTES;
    const ownLimit = route.config?.takesBytes ?? route.config?.maxBodyBytes;
    if (ownLimit) route.bodyLimit = ownLimit;
  });

  fastify.addHook('onRequest', (request, reply, done) => {
    const userAgent = headerOf(request, 'user-agent')?.slice(0, MAX_USER_AGENT_LENGTH) ?? '';
    const client = { address: request.ip, userAgent };
    request.context = { requestId: request.id, client, warnings: [] };
    if (!isMonitoring(request)) trace(request, reply);
    reply.headers({
      'x-request-id': request.id,
      'x-content-type-options': 'nosniff',
      'cache-control': 'no-store',
    });
    if (request.routeOptions.config.takesStream) hideBody(request);
    else limitArrivalTime(request.raw);
    limitBufferedBytes(request, reply);
    if (!isProbe(request)) assertOwnOrigin(request, settings);
    if (isFromVpc(request) && isMetrics(request)) {
      throw new ApiError('FORBIDDEN', 'The metrics of the platform are not served inside a VPC.');
    }
    if (isFromIngress(request) && isMetrics(request)) {
      throw new ApiError('FORBIDDEN', 'The metrics of the platform are not served on its domain.');
    }
    done();
  });
  fastify.addHook('preHandler', (request, _reply, done) => withContext(request.context, done));
  fastify.addHook('onResponse', (request, reply, done) => {
    if (request.routeOptions.config.takesStream) limitArrivalTime(request.raw.resume());
    recordResponse(request, reply);
    done();
  });
  return adapter;
}
