import { Inject, Injectable } from '@nestjs/common';
import { z } from 'zod';
import {
  backoffMs,
  currentContext,
  MINUTE_MS,
  Outage,
  SECOND_MS,
  untilAnyAborts,
  WORKER_SETTINGS,
} from '#platform';
import type { WorkerSettings } from '#platform';

const TIMEOUT_MS = 30 * SECOND_MS;
const MAX_FAULT_LENGTH = 200;
const ERROR = z.object({ message: z.string() });

/** Neon has not acted: the project is locked by an operation, or the rate limit is reached. */
export class NeonBusy extends Outage {}

/** Neon has not acted, and would answer the same again. */
export class NeonRefusal extends Error {
  constructor(
    readonly status: number,
    fault: string,
  ) {
    super(`Neon refuses the request: ${fault}.`);
  }
}

type Method = 'GET' | 'POST' | 'PATCH' | 'DELETE';

/** Sends requests to Neon's API. None is repeated here, since a POST that got no answer may have acted. */
@Injectable()
export class NeonApi {
  /** The rate limit is the account's, so a 429 pauses all of this worker's requests. */
  private pausedUntilMs = 0;
  private limitedInARow = 0;

  constructor(@Inject(WORKER_SETTINGS) private readonly settings: WorkerSettings) {}

  get isConfigured(): boolean {
    return this.settings.CLOUDYARD_NEON_API_KEY !== undefined;
  }

  async call<T>(method: Method, path: string, answer: z.ZodType<T>, body?: object): Promise<T> {
    const { CLOUDYARD_NEON_API_KEY: key, CLOUDYARD_NEON_URL: url } = this.settings;
    if (!key || !url) throw new Outage('The workers have no Neon API key.');
    if (performance.now() < this.pausedUntilMs) throw rateLimited();

    const { response, json } = await send(url.replace(/\/+$/, '') + path, method, key, body);
    const { status } = response;
    if (status === 429) throw this.pause(Number(response.headers.get('retry-after')));
    this.limitedInARow = 0;
    if (status === 423) throw new NeonBusy('Another operation is running in its project at Neon.');
    if (response.ok) {
      const parsed = answer.safeParse(json);
      if (parsed.success) return parsed.data;
      throw new Outage("Neon's API did not answer as it is documented to.");
    }
    const message = ERROR.safeParse(json).data?.message.replaceAll(key, '…').replace(/\.$/, '');
    const fault = message ? message.slice(0, MAX_FAULT_LENGTH) : `status ${status}`;
    if (status >= 400 && status < 500 && status !== 408) throw new NeonRefusal(status, fault);
    throw new Outage(`Neon's API cannot serve now: ${fault}.`);
  }

  /** Requests that were under way when the pause began do not prolong it. */
  private pause(retryAfterSeconds: number): NeonBusy {
    if (performance.now() < this.pausedUntilMs) return rateLimited();
    const ownMs = backoffMs(++this.limitedInARow, SECOND_MS, MINUTE_MS);
    const askedMs = Math.min((retryAfterSeconds || 0) * SECOND_MS, MINUTE_MS);
    this.pausedUntilMs = performance.now() + Math.max(ownMs, askedMs);
    return rateLimited();
  }
}

const rateLimited = () => new NeonBusy("Neon's rate limit has been reached.");

async function send(url: string, method: Method, key: string, body?: object) {
  const { signal: ofRun, work } = currentContext();
  await work?.whenHeld();
  try {
    return await untilAnyAborts([ofRun, AbortSignal.timeout(TIMEOUT_MS)], async (signal) => {
      const response = await fetch(url, {
        method,
        headers: {
          Accept: 'application/json',
          Authorization: `Bearer ${key}`,
          ...(body && { 'Content-Type': 'application/json' }),
        },
        body: body && JSON.stringify(body),
        // A redirect would carry the key to an address that the operator did not name.
        redirect: 'manual',
        signal,
      });
      const text = await response.text();
      const isJson = text !== '' && response.headers.get('content-type')?.includes('json');
      return { response, json: isJson ? (JSON.parse(text) as unknown) : undefined };
    });
  } catch (error) {
    // A parser's error would quote the answer, which may hold a password.
    const cause = error instanceof SyntaxError ? undefined : error;
    throw new Outage("Neon's API is not answering.", { cause });
  }
}
