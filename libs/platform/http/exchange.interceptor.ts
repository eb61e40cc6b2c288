import { Injectable } from '@nestjs/common';
import type { CallHandler, ExecutionContext, NestInterceptor } from '@nestjs/common';
import type { FastifyReply, FastifyRequest } from 'fastify';
import { from, lastValueFrom } from 'rxjs';
import type { Observable } from 'rxjs';
import { currentContext } from '../context/context.js';
import { Database } from '../database/database.js';
import { Page } from '../database/paging.js';
import { log } from '../ops/log.js';
import { Shutdown } from '../ops/shutdown.js';
import { MINUTE_MS } from '../units/time.js';
import { Deferred, Postponed, responseMeta, Streamed, Upgraded } from './responses.js';
import { Download } from './download.js';
import { toApiError } from './error.filter.js';
import { flagOf } from './fields.js';
import { preferredWaitMs } from './headers.js';
import { Idempotency } from './idempotency.js';
import type { Claim, Result } from './idempotency.js';
import { warnIfUnread } from './input.pipe.js';
import { routeOf } from './route.js';
import type { RouteSpec } from './route-spec.js';
import { Streams } from './streams.js';
import { ConcurrencyLimiter } from './concurrency-limiter.js';
import { WebSockets } from './web-sockets.js';

/** How long a `Deferred` may take on a route that does not heed `Prefer: wait`. */
const MAX_DEFERRED_MS = 2 * MINUTE_MS;

const OUTCOME_UNKNOWN: Result = {
  error: {
    type: 'CONFLICT',
    message: 'The first request with this Idempotency-Key was cut off, and its outcome is unknown.',
  },
};

const REPEAT = Symbol('repeat');

/** Wraps every route: a change runs in one transaction, once per key, and all data is enveloped. */
@Injectable()
export class ExchangeInterceptor implements NestInterceptor {
  constructor(
    private readonly db: Database,
    private readonly idempotency: Idempotency,
    private readonly streams: Streams,
    private readonly webSockets: WebSockets,
    private readonly limiter: ConcurrencyLimiter,
    private readonly shutdown: Shutdown,
  ) {}

  intercept(execution: ExecutionContext, next: CallHandler<unknown>): Observable<unknown> {
    const route = routeOf(execution);
    if (!route) return next.handle();
    const http = execution.switchToHttp();
    const handle = () => lastValueFrom(next.handle());
    return from(this.exchange(route, http.getRequest(), http.getResponse(), handle));
  }

  private async exchange(
    route: RouteSpec,
    request: FastifyRequest,
    reply: FastifyReply,
    handle: () => Promise<unknown>,
  ): Promise<unknown> {
    const isRead = request.method === 'GET' || request.method === 'HEAD';
    const answer = isRead ? await handle() : await this.change(route, request, reply, handle);

    if (answer instanceof Streamed) return this.streams.send(answer, String(route.returns), reply);
    if (answer instanceof Upgraded) return this.webSockets.serve(answer, reply);
    if (answer instanceof Download) return answer.send(reply);
    if (route.mayBeAsync && flagOf((request.query as { async?: unknown }).async)) reply.status(202);
    if (route.isBare) return answer;
    if (answer instanceof Page)
      return { data: answer.items, meta: responseMeta(request, answer.nextCursor) };
    return route.status === 204 ? undefined : { data: answer, meta: responseMeta(request) };
  }

  private async change(
    route: RouteSpec,
    request: FastifyRequest,
    reply: FastifyReply,
    handle: () => Promise<unknown>,
  ): Promise<unknown> {
    const { signal } = this.shutdown;
    const waitMs = preferredWaitMs(request, route.status);
    const claim = this.idempotency.claimOf(request);

    const accept = async () => {
      if (claim && !(await this.idempotency.take(claim))) return REPEAT;
      const answer = await handle();
      warnIfUnread(request.body);
      if (claim) await this.recordAccepted(claim, answer, route.waits ? waitMs : MAX_DEFERRED_MS);
      return answer;
    };
    const { tenantId } = currentContext().actor ?? {};
    if (route.isTraffic && !claim) return accept();
    const answer = await this.limiter.run(tenantId, () => this.db.transaction(accept));
    if (claim && answer === REPEAT) {
      reply.header('Idempotent-Replayed', 'true');
      return this.idempotency.replay(claim, signal);
    }
    if (answer instanceof Postponed) return this.makePostponed(answer, claim);
    if (!(answer instanceof Deferred)) return answer;

    try {
      const data: unknown = await answer.complete({ waitMs, signal });
      if (claim) await this.recordCompleted(claim, { data });
      return data;
    } catch (error) {
      const { type, message, details } = toApiError(error);
      if (claim) await this.recordCompleted(claim, { error: { type, message, details } });
      throw error;
    }
  }

  private async makePostponed(change: Postponed<unknown>, claim?: Claim): Promise<unknown> {
    try {
      return await change.make(async (data) => {
        if (claim) await this.idempotency.record(claim, { data });
        return data;
      });
    } catch (error) {
      const notFreed = (err: unknown) =>
        log.warn({ err }, 'an Idempotency-Key stays taken until it expires');
      if (claim) await this.idempotency.free(claim).catch(notFreed);
      throw error;
    }
  }

  private recordAccepted(claim: Claim, answer: unknown, pendingMs: number): Promise<void> {
    if (answer instanceof Postponed) return this.idempotency.record(claim, undefined, pendingMs);
    if (!(answer instanceof Deferred)) return this.idempotency.record(claim, { data: answer });
    const data: unknown = answer.accepted;
    return this.idempotency.record(claim, data ? { data } : OUTCOME_UNKNOWN, pendingMs || 1);
  }

  /** The change has committed, so a failure here must not turn its answer into an error. */
  private async recordCompleted(claim: Claim, result: Result): Promise<void> {
    await this.idempotency.record(claim, result).catch((err: unknown) => {
      log.warn({ err }, 'repeats of this request will get the result as it was at acceptance');
    });
  }
}
