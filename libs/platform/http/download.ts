import type { OutgoingHttpHeader, ServerResponse } from 'node:http';
import type { FastifyReply } from 'fastify';
import { releaseBlock } from '../blobs/buffer-pool.js';
import { definedIn } from '../database/changes.js';
import { currentActor } from '../context/context.js';
import { ApiError } from '../errors/errors.js';
import { log } from '../ops/log.js';
import { MINUTE_MS } from '../units/time.js';
import { watchForRevocation } from './revocation.js';

const MAX_STALL_MS = MINUTE_MS;
const MAX_PER_TENANT = 2000;

/** How many downloads each tenant has under way in this process. */
const underWay = new Map<string, number>();

/** Resolves once `chunk` has gone out, or to false if the reader has gone. */
function write(response: ServerResponse, chunk: Buffer): Promise<boolean> {
  if (response.destroyed) return Promise.resolve(false);
  return new Promise((resolve) => {
    const onClose = () => resolve(false);
    response.once('close', onClose).write(chunk, (error) => {
      response.off('close', onClose);
      resolve(!error);
    });
  });
}

/** A response of a tenant's own bytes. No browser shows it as a page, whatever its type. */
export class Download {
  private readonly tenantId = currentActor().tenantId;

  constructor(
    private readonly status: number,
    private readonly headers: Record<string, string | number | undefined>,
    private readonly open?: () => AsyncGenerator<Buffer>,
  ) {}

  async send(reply: FastifyReply): Promise<void> {
    const { tenantId } = this;
    const count = () => underWay.get(tenantId) ?? 0;
    if (count() >= MAX_PER_TENANT) {
      const message = `This tenant has ${MAX_PER_TENANT} downloads under way. Try again shortly.`;
      throw new ApiError('RATE_LIMITED', message, { retry_after_seconds: 5 });
    }
    underWay.set(tenantId, count() + 1);
    try {
      await this.stream(reply);
    } finally {
      if (count() > 1) underWay.set(tenantId, count() - 1);
      else underWay.delete(tenantId);
    }
  }

  private async stream(reply: FastifyReply): Promise<void> {
    const rest = reply.request.method === 'HEAD' ? undefined : this.open?.();
    // The first chunk is read before the status is sent, so that a failure gets an error response.
    let next = await rest?.next();

    const given: NodeJS.Dict<OutgoingHttpHeader> = { ...reply.getHeaders(), ...this.headers };
    const disposition = String(this.headers['content-disposition']);
    const { raw: response } = reply.hijack();
    const stopWatching = watchForRevocation(reply.request, () => response.destroy());
    try {
      response.setTimeout(MAX_STALL_MS, () => response.destroy());
      response.writeHead(this.status, {
        ...definedIn(given),
        'content-disposition': /^attachment\s*(;|$)/i.test(disposition)
          ? disposition
          : 'attachment',
        'content-security-policy': "sandbox; default-src 'none'",
      });
      for (; next && !next.done; next = await rest?.next()) {
        if (!(await write(response, next.value))) return;
        releaseBlock(next.value);
      }
      response.end();
    } catch (err) {
      // The status has been sent. A body that ends short is how the reader learns of the failure.
      response.destroy();
      log.error({ err }, 'download failed');
    } finally {
      stopWatching();
      await rest?.return(undefined);
    }
  }
}
