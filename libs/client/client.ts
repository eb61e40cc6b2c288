import { bodyOf, newIdempotencyKey, targetOf } from './encode.js';
import { ApiError, isMissing, Unreachable } from './errors.js';
import type { Answer, Arguments, Data, Request, Route, Schemas } from './routes.js';

const DEFAULT_RETRIES = 3;
const FIRST_DELAY_MS = 250;
/** A longer `Retry-After` is the caller's to wait out. */
const MAX_DELAY_MS = 10_000;
/** For an answer to begin, beyond the wait that was asked for. A function may run for 15 minutes. */
const TIMEOUT_SECONDS = { usual: 90, invocation: 960 };

export interface ClientOptions {
  /** Such as `http://127.0.0.1:8080`. */
  url: string;
  key?: string;
  /** The id of the tenant to act in. By default, that of the key. */
  tenant?: string;
  /** After a lost connection, a 503 or a rate limit. 3 by default. */
  retries?: number;
  /** Gets the server's warnings, such as one about a field that it ignored. */
  onWarning?: (warning: string) => void;
}

type Item<R extends Route> = Data<R> extends (infer One)[] ? One : never;

const isJson = ({ headers }: Response) =>
  /^application\/json/.test(headers.get('content-type') ?? '');

async function errorOf(response: Response, url: string): Promise<Error> {
  const { status } = response;
  const body = isJson(response) ? ((await response.json()) as Partial<Schemas['FailureDto']>) : {};
  if (body.error?.type) return new ApiError(status, body.error, body.meta?.request_id);
  return new Unreachable(`Something other than Cloudyard answers at ${url}, with a ${status}.`);
}

function delayMsAfter(failure: Error, attempt: number, retryAfter?: string | null) {
  const isTransient =
    !(failure instanceof ApiError) || ['UNAVAILABLE', 'RATE_LIMITED'].includes(failure.type);
  const delayMs = retryAfter
    ? Number(retryAfter) * 1000
    : FIRST_DELAY_MS * 2 ** attempt * (0.5 + Math.random() / 2);
  return isTransient && delayMs <= MAX_DELAY_MS ? delayMs : undefined;
}

/**
 * Cloudyard's API, for Node.js and browsers. A call rejects with an `ApiError` or an `Unreachable`.
 * Every POST carries an idempotency key, so a retry repeats nothing.
 */
export class Client {
  readonly url: string;

  constructor(private readonly options: ClientOptions) {
    this.url = options.url.replace(/\/+$/, '');
  }

  /** The same caller, with other options. */
  with(options: Partial<ClientOptions>): Client {
    return new Client({ ...this.options, ...options });
  }

  async call<R extends Route>(route: R, ...[input]: Arguments<R>): Promise<Data<R>> {
    return (await this.answer(route, input)).data as Data<R>;
  }

  /** Every page of a list. */
  all<R extends Route>(route: R, ...[input]: Arguments<R>): Promise<Item<R>[]> {
    return this.pages(route, input) as Promise<Item<R>[]>;
  }

  /** An answer's text as it comes, such as a log that is followed. */
  async *stream<R extends Route>(route: R, ...[input]: Arguments<R>): AsyncGenerator<string> {
    const request = (input ?? {}) as Request;
    const { body } = await this.send(route, request);
    const reader = body?.pipeThrough(new TextDecoderStream()).getReader();
    try {
      for (let it = await reader?.read(); it?.done === false; it = await reader?.read()) {
        yield it.value;
      }
    } catch (cause) {
      throw this.unreachable(cause, request);
    }
  }

  // The rest take any route, and check no type.

  async pages(route: string, request: Request = {}): Promise<unknown[]> {
    const items: unknown[] = [];
    let cursor: string | undefined;
    do {
      const { data, meta } = await this.answer(route, {
        ...request,
        query: { ...request.query, cursor },
      });
      items.push(...(data as unknown[]));
      cursor = meta?.next_cursor;
    } while (cursor);
    return items;
  }

  answer(route: string, request: Request = {}): Promise<Answer> {
    return this.withRetries(route, request, async (response) => {
      if (!isJson(response)) return { data: (await response.text()) || undefined };
      const body = (await response.json()) as Answer;
      for (const warning of body.meta?.warnings ?? []) this.options.onWarning?.(warning);
      return body.meta ? body : { data: body };
    });
  }

  /** Resolves to a successful response, whose body has not been read. */
  send(route: string, request: Request = {}): Promise<Response> {
    return this.withRetries(route, request, (response) => Promise.resolve(response));
  }

  /** The URL and the headers with which to open a route that is a WebSocket. */
  handshakeOf(
    route: string,
    request: Request = {},
  ): { url: string; headers: Record<string, string> } {
    const [method = '', pattern = ''] = route.split(' ');
    const url = this.url.replace(/^http/, 'ws') + targetOf(pattern, request);
    return { url, headers: this.headersOf(method, request) };
  }

  private async withRetries<T>(
    route: string,
    request: Request,
    read: (it: Response) => Promise<T>,
  ) {
    const [method = '', pattern = ''] = route.split(' ');
    const url = this.url + targetOf(pattern, request);
    const { body, type } = bodyOf(request.body);
    const init = { method, body, headers: this.headersOf(method, request, type) };
    const timeoutSeconds = TIMEOUT_SECONDS[pattern.endsWith('/invoke') ? 'invocation' : 'usual'];
    // An upload takes as long as it does.
    const limitMs =
      body instanceof Blob ? undefined : (timeoutSeconds + (request.wait ?? 0)) * 1000;

    for (let attempt = 0, mayBeDone = false; ; attempt++) {
      let failure: Error;
      let retryAfter: string | null | undefined;
      try {
        const response = await fetchWithin(limitMs, url, { ...init, signal: request.signal });
        if (response.ok) return await read(response);
        retryAfter = response.headers.get('retry-after');
        failure = await errorOf(response, this.url);
        // An earlier try, whose answer was lost, has deleted the resource.
        if (mayBeDone && method === 'DELETE' && isMissing(failure)) {
          return await read(new Response(null, { status: 204 }));
        }
      } catch (cause) {
        failure = this.unreachable(cause, request);
      }
      mayBeDone ||= !(failure instanceof ApiError && failure.type === 'RATE_LIMITED');
      const delayMs = delayMsAfter(failure, attempt, retryAfter);
      if (delayMs === undefined || attempt >= (this.options.retries ?? DEFAULT_RETRIES))
        throw failure;
      await new Promise((resolve) => setTimeout(resolve, delayMs));
    }
  }

  private headersOf(method: string, request: Request, type?: string): Record<string, string> {
    const { key, tenant } = this.options;
    const { wait, ifMatch, idempotencyKey = newIdempotencyKey() } = request;
    return {
      ...(type && { 'Content-Type': type }),
      ...(key && { Authorization: `Bearer ${key}` }),
      ...(tenant && { 'X-Tenant-ID': tenant }),
      ...(method === 'POST' && { 'Idempotency-Key': idempotencyKey }),
      ...(wait !== undefined && { Prefer: `wait=${wait}` }),
      ...(ifMatch !== undefined && { 'If-Match': `${ifMatch}` }),
    };
  }

  private unreachable(cause: unknown, { signal }: Request): Unreachable {
    signal?.throwIfAborted();
    return new Unreachable(`Cloudyard is not answering at ${this.url}.`, { cause });
  }
}

/** The limit is for the answer to begin, since one that is followed does not end. */
async function fetchWithin(limitMs: number | undefined, url: string, init: RequestInit) {
  const late = new AbortController();
  const timer = limitMs === undefined ? undefined : setTimeout(() => late.abort(), limitMs);
  const signal = AbortSignal.any(init.signal ? [init.signal, late.signal] : [late.signal]);
  try {
    return await fetch(url, { ...init, signal, redirect: 'error' });
  } finally {
    clearTimeout(timer);
  }
}
