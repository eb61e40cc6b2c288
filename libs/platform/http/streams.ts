import { once } from 'node:events';
import { Injectable } from '@nestjs/common';
import type { FastifyReply } from 'fastify';
import { untilAnyAborts } from '../concurrency/timers.js';
import { UsageCounter } from '../concurrency/usage-counter.js';
import { currentActor } from '../context/context.js';
import { ApiError } from '../errors/errors.js';
import { log } from '../ops/log.js';
import { Shutdown } from '../ops/shutdown.js';
import type { Streamed } from './responses.js';
import { watchForRevocation } from './revocation.js';

const MAX_STREAMS_PER_TENANT = 50;

/** Sends streamed responses at the pace of their readers, for as long as they are allowed to read. */
@Injectable()
export class Streams {
  private readonly open = new UsageCounter();

  constructor(private readonly shutdown: Shutdown) {}

  async send(answer: Streamed, mediaType: string, reply: FastifyReply): Promise<void> {
    const tenantId = currentActor().tenantId;
    if (this.open.of(tenantId) >= MAX_STREAMS_PER_TENANT) {
      const message = `This tenant has ${MAX_STREAMS_PER_TENANT} streams open. Close one first.`;
      throw new ApiError('RESOURCE_LIMIT_EXCEEDED', message, { limit: MAX_STREAMS_PER_TENANT });
    }

    const { raw: response } = reply.hijack();
    response.writeHead(200, {
      ...(reply.getHeaders() as Record<string, string>),
      'content-type': `${mediaType}; charset=utf-8`,
      'x-accel-buffering': 'no',
    });
    response.flushHeaders();

    const ended = new AbortController();
    response.once('close', () => ended.abort());
    if (response.destroyed || reply.request.method === 'HEAD') ended.abort();
    const onRefused = (err: unknown) => {
      log.info({ err }, 'stream ended: its caller can no longer be authorized');
      ended.abort();
    };
    const rules = { alsoNeeds: answer.alsoNeeds, endsInOutage: true };
    const stopChecks = watchForRevocation(reply.request, onRefused, rules);
    const release = this.open.hold(tenantId);
    try {
      await untilAnyAborts([ended.signal, this.shutdown.signal], async (signal) => {
        for await (const chunk of answer.chunks(signal)) {
          if (signal.aborted) break;
          if (!response.write(chunk)) await once(response, 'drain', { signal });
        }
        if (signal.aborted && answer.mustBeComplete) response.destroy();
        else response.end();
      });
    } catch (err) {
      // The status has been sent. A broken connection is how the reader learns of the failure.
      if (!ended.signal.aborted) log.warn({ err }, 'stream failed');
      response.destroy();
    } finally {
      ended.abort();
      stopChecks();
      release();
    }
  }
}
