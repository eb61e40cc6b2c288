import type { OnApplicationShutdown } from '@nestjs/common';
import type { Dispatcher } from 'undici';
import { untilAnyAborts } from '../concurrency/timers.js';
import { currentContext } from '../context/context.js';
import { codeOf } from '../errors/errors.js';
import { traced } from '../ops/tracing.js';
import { SECOND_MS } from '../units/time.js';
import { firstHop, headersOf, isRedirect, nextHop, OutboundFailure } from './redirects.js';
import type { OutboundMessage } from './redirects.js';

export interface OutboundRequest extends OutboundMessage {
  /**
   * The limit for everything from the DNS lookup to the last byte that is read, including
   * redirects.
   */
  timeoutMs: number;
  /** The rest of a longer response is not read. */
  maxResponseBytes: number;
  /** If false, a redirect is returned as the response. */
  followsRedirects: boolean;
}

export interface Reply {
  /** The status is 2xx. */
  isSuccess: boolean;
  /** 0 if there was no response. */
  statusCode: number;
  /**
   * The start of the response's body, or why there was no response. The text is safe to store in
   * Postgres.
   */
  response: string;
  durationMs: number;
  /** From a `Retry-After` header that gives seconds. */
  retryAfterMs?: number;
}

interface RawResponse {
  statusCode: number;
  retryAfterMs?: number;
  chunks: Buffer[];
}

const ERROR_MESSAGES: Record<string, string> = {
  ENOTFOUND: "The target's name does not resolve",
  EAI_AGAIN: "The target's name could not be resolved",
  ECONNREFUSED: 'The target refused the connection',
  ECONNRESET: 'The target closed the connection',
  UND_ERR_SOCKET: 'The target closed the connection',
  UND_ERR_CONNECT_TIMEOUT: 'The target did not accept the connection in time',
};

/** Node's and undici's own messages quote hosts and addresses, so only their codes are passed on. */
function explain(error: unknown): string {
  if (error instanceof OutboundFailure) return error.message;
  const code = codeOf(error) ?? (error instanceof Error ? error.name : 'unknown');
  return `${ERROR_MESSAGES[code] ?? 'The request failed'} (${code}).`;
}

/**
 * The only way to call a URL that a tenant gave. Only workers have this class, and it logs nothing.
 */
export class Outbound implements OnApplicationShutdown {
  /** The agent is loaded at the first request, because most processes make none. */
  private agent?: Promise<Dispatcher>;

  /** @param allowed addresses and blocks that may be reached although they are not public. */
  constructor(private readonly allowed: readonly string[]) {}

  async onApplicationShutdown(): Promise<void> {
    await (await this.agent)?.destroy();
  }

  /**
   * Sends the request once. Whatever the target does becomes a `Reply`. Rejects only if the
   * context's signal aborts.
   */
  send(request: OutboundRequest): Promise<Reply> {
    const attributes = { 'http.request.method': request.method };
    return traced('outgoing request', attributes, () => this.exchange(request));
  }

  private async exchange(request: OutboundRequest): Promise<Reply> {
    this.agent ??= import('./guarded-agent.js').then((it) => it.guardedAgent(this.allowed));
    const agent = await this.agent;
    const { signal } = currentContext();
    const { timeoutMs } = request;
    const timeLimit = new AbortController();
    const timeoutMessage = `The target did not answer within ${timeoutMs / SECOND_MS} s.`;
    const timer = setTimeout(() => timeLimit.abort(new OutboundFailure(timeoutMessage)), timeoutMs);
    const startedMs = performance.now();
    const reply = (statusCode: number, response: string): Reply => ({
      isSuccess: statusCode >= 200 && statusCode < 300,
      statusCode,
      response,
      durationMs: Math.round(performance.now() - startedMs),
    });

    const responses: RawResponse[] = [];
    let failure = '';
    try {
      await untilAnyAborts([signal, timeLimit.signal], (combined) => {
        combined.throwIfAborted();
        const sending = exchange(agent, request, combined, (response) => responses.push(response));
        // undici may ignore a signal until it is connected.
        return Promise.race([rejectionOn(combined), sending]);
      });
    } catch (error) {
      signal?.throwIfAborted();
      failure = explain(error);
    } finally {
      clearTimeout(timer);
    }
    // A status that was received counts, even if reading the body then failed.
    const [response] = responses;
    if (!response) return reply(0, failure);
    const { statusCode, chunks, retryAfterMs } = response;
    return {
      ...reply(statusCode, textOf(chunks, request.maxResponseBytes)),
      ...(retryAfterMs && { retryAfterMs }),
    };
  }
}

const rejectionOn = (signal: AbortSignal) =>
  new Promise<never>((_, reject) => {
    signal.addEventListener('abort', () => reject(signal.reason as Error));
  });

/**
 * Calls `onResponse` as soon as the final status arrives. The response's `chunks` then grow as the
 * body is read.
 */
async function exchange(
  agent: Dispatcher,
  request: OutboundRequest,
  signal: AbortSignal,
  onResponse: (response: RawResponse) => void,
): Promise<void> {
  for (let hop = firstHop(request); ;) {
    const { statusCode, headers, body } = await agent.request({
      origin: hop.url.origin,
      path: hop.url.pathname + hop.url.search,
      method: hop.method,
      headers: headersOf(hop),
      body: hop.body,
      // This keeps undici from retrying the request by itself.
      idempotent: false,
      signal,
    });
    const { location } = headers;
    const isLast =
      !request.followsRedirects || !isRedirect(statusCode) || typeof location !== 'string';
    const chunks: Buffer[] = [];
    if (isLast)
      onResponse({ statusCode, chunks, retryAfterMs: Number(headers['retry-after']) * SECOND_MS });
    let bytes = 0;
    for await (const chunk of body as AsyncIterable<Buffer>) {
      chunks.push(chunk);
      if ((bytes += chunk.length) >= request.maxResponseBytes) break;
    }
    if (isLast) return;
    hop = nextHop(hop, statusCode, location);
  }
}

/** The bytes are decoded as a stream, so that a character that was cut in two is left out. */
const textOf = (chunks: Buffer[], maxBytes: number) =>
  new TextDecoder()
    .decode(Buffer.concat(chunks).subarray(0, maxBytes), { stream: true })
    .replaceAll('\0', '\uFFFD');
