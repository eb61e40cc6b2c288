import { Pool } from 'undici';

/** Far above the 3 s for which an api looks for a worker. */
const HANG_MS = 30_000;
const CONNECTIONS = 64;
const SHOWN_LENGTH = 1500;

const shown = (value) =>
  JSON.stringify(value, (_, it) =>
    it?.type === 'Buffer'
      ? '(bytes)'
      : typeof it === 'string'
        ? it.replace(/(.{1,2}?)\1{40,}/gsu, '$1…')
        : it,
  )?.slice(0, SHOWN_LENGTH);

export async function inLanes(requests, send, lanes = 4) {
  const left = requests.values();
  const lane = async () => {
    for (const request of left) await send(request);
  };
  await Promise.all(Array.from({ length: lanes }, lane));
}

/** Sends requests, and keeps count of how each operation answered. */
export class Tally {
  /** By operation, how often each status came. */
  statuses = new Map();
  faults = [];
  /** By operation, the first refusal. */
  #refusals = new Map();

  constructor(url) {
    this.pool = new Pool(url, { connections: CONNECTIONS });
  }

  /** @param check throws if the answer is wrong. */
  async send(name, request, check) {
    if (!this.statuses.has(name)) this.statuses.set(name, {});
    try {
      const answer = await this.#exchange(request);
      const counts = this.statuses.get(name);
      counts[answer.status] = (counts[answer.status] ?? 0) + 1;
      if (answer.status >= 400 && !this.#refusals.has(name)) this.#refusals.set(name, answer.text);
      if (answer.status === 500) throw new Error('It was a server error');
      check(answer);
      return answer;
    } catch (error) {
      const { path, headers, body } = request;
      this.faults.push({ name, fault: error.message, request: shown({ path, body, headers }) });
      return undefined;
    }
  }

  get summary() {
    const all = [...this.statuses];
    const sum = (pattern) =>
      all
        .flatMap(([, counts]) => Object.entries(counts))
        .reduce((total, [status, count]) => total + (pattern.test(status) ? count : 0), 0);
    const neverAccepted = all
      .filter(([, counts]) => !Object.keys(counts).some((status) => status < 400))
      .map(([name]) => name);
    return {
      requests: sum(/./),
      accepted: sum(/^2/),
      operations: all.length,
      neverAccepted,
      shareReached: 1 - neverAccepted.length / all.length,
    };
  }

  /** The operations that accepted nothing, each with its first refusal. */
  get unreached() {
    return Object.fromEntries(this.summary.neverAccepted.map((it) => [it, this.#refusals.get(it)]));
  }

  close() {
    return this.pool.destroy();
  }

  async #exchange(request) {
    const signal = AbortSignal.timeout(HANG_MS);
    const { statusCode: status, headers, body } = await this.pool.request({ ...request, signal });
    const type = String(headers['content-type']).split(';')[0];
    const isEndless = status === 200 && /\/stream(\?|$)/.test(request.path);
    if (!isEndless) return { status, type, headers, text: await body.text() };
    // A stream has no end to wait for, and hanging up on it is reported as an error.
    body.once('error', () => undefined).destroy();
    return { status, type, headers, text: '' };
  }
}
