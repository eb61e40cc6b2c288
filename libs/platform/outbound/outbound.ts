import type { OnApplicationShutdown } from '@nestjs/common';
import type { Dispatcher } from 'undici';
import { currentContext } from '../context/context.js';
import { traced } from '../ops/tracing.js';
import { codeOf } from '../errors/errors.js';
import { SECOND_MS, untilAnyAborts } from '../units/time.js';
import { firstHop, headersOf, isRedirect, nextHop, OutboundFailure } from './hops.js';
import type { Letter } from './hops.js';

export interface OutboundRequest extends Letter {
  /** For everything from the look-up to the last byte that is read, redirects included. */
  timeoutMs: number;
  /** The rest of a longer answer is not read. */
  maxResponseBytes: number;
  /** If not, a redirect is the answer. */
  followsRedirects: boolean;
}

export interface Reply {
  /** The status is 2xx. */
  isSuccess: boolean;
  /** 0 if there was no answer. */
  statusCode: number;
  /** The start of the answer's body, or why there was no answer. Postgres can store it. */
  response: string;
  durationMs: number;
}

interface Answer {
  statusCode: number;
  chunks: Buffer[];
}

const FAULT_WORDS: Record<string, string> = {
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
  return `${FAULT_WORDS[code] ?? 'The request failed'} (${code}).`;
}

/** The one way to call a URL that a tenant gave. Only workers have it, and it logs nothing. */
export class Outbound implements OnApplicationShutdown {
  /** Loaded at the first request, since most processes make none. */
  private agent?: Promise<Dispatcher>;

  /** @param allowed addresses and blocks that may be reached although they are not public. */
  constructor(private readonly allowed: readonly string[]) {}

  async onApplicationShutdown(): Promise<void> {
    await (await this.agent)?.destroy();
  }

  /** Sends it once. Whatever the target does is a `Reply`; it rejects if the context's signal aborts. */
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
    const late = `The target did not answer within ${timeoutMs / SECOND_MS} s.`;
    const timer = setTimeout(() => timeLimit.abort(new OutboundFailure(late)), timeoutMs);
    const startedMs = performance.now();
    const reply = (statusCode: number, response: string): Reply => ({
      isSuccess: statusCode >= 200 && statusCode < 300,
      statusCode,
      response,
      durationMs: Math.round(performance.now() - startedMs),
    });

    const answers: Answer[] = [];
    let failure = '';
    try {
      await untilAnyAborts([signal, timeLimit.signal], (joint) => {
        joint.throwIfAborted();
        const asking = exchange(agent, request, joint, (answer) => answers.push(answer));
        // undici may heed a signal only once it is connected.
        return Promise.race([rejectionOn(joint), asking]);
      });
    } catch (error) {
      signal?.throwIfAborted();
      failure = explain(error);
    } finally {
      clearTimeout(timer);
    }
    // A status counts, whatever became of the body after it.
    const [answer] = answers;
    if (!answer) return reply(0, failure);
    return reply(answer.statusCode, textOf(answer.chunks, request.maxResponseBytes));
  }
}

const rejectionOn = (signal: AbortSignal) =>
  new Promise<never>((_, reject) => {
    signal.addEventListener('abort', () => reject(signal.reason as Error));
  });

/** Tells `hear` of the answer once its status has come. Its chunks then grow. */
async function exchange(
  agent: Dispatcher,
  request: OutboundRequest,
  signal: AbortSignal,
  hear: (answer: Answer) => void,
): Promise<void> {
  for (let hop = firstHop(request); ;) {
    const { statusCode, headers, body } = await agent.request({
      origin: hop.url.origin,
      path: hop.url.pathname + hop.url.search,
      method: hop.method,
      headers: headersOf(hop),
      body: hop.body,
      // So that undici never sends it again by itself.
      idempotent: false,
      signal,
    });
    const { location } = headers;
    const isLast =
      !request.followsRedirects || !isRedirect(statusCode) || typeof location !== 'string';
    const chunks: Buffer[] = [];
    if (isLast) hear({ statusCode, chunks });
    let bytes = 0;
    for await (const chunk of body as AsyncIterable<Buffer>) {
      chunks.push(chunk);
      if ((bytes += chunk.length) >= request.maxResponseBytes) break;
    }
    if (isLast) return;
    hop = nextHop(hop, statusCode, location);
  }
}

/** Decoded as a stream, so that a character that was cut in two is left out. */
const textOf = (chunks: Buffer[], maxBytes: number) =>
  new TextDecoder()
    .decode(Buffer.concat(chunks).subarray(0, maxBytes), { stream: true })
    .replaceAll('\0', '\uFFFD');
