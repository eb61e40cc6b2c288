import supertest from 'supertest';

const METHODS = ['get', 'post', 'put', 'patch', 'delete'];

/**
 * `client.post(path, body, headers)` resolves to the answer's `data`, and rejects on a refusal.
 * `client.try.post(…)` resolves to the whole response, whatever its status.
 */
export class Client {
  try = {};

  constructor(url, contract, headers = {}) {
    Object.assign(this, { url, contract, headers });
    for (const method of METHODS) {
      this.try[method] = (path, body, headers) => this.#send(method, path, body, headers);
      this[method] = async (path, body, headers) => {
        const response = await this.#send(method, path, body, headers);
        if (!response.ok) throw new Error(`${method} ${path}: ${response.status} ${response.text}`);
        return response.type === 'text/plain' ? response.text : response.body.data;
      };
    }
  }

  /** The same caller, with other headers or at another server. */
  with(headers, url = this.url) {
    const { userId, tenantId, email } = this;
    const client = new Client(url, this.contract, { ...this.headers, ...headers });
    return Object.assign(client, { userId, tenantId, email });
  }

  /** Opens an answer that goes on. Its `text` grows, and `ended` resolves when the server ends it. */
  async stream(path, headers) {
    const hangUp = new AbortController();
    const { signal } = hangUp;
    const response = await fetch(this.url + path, {
      headers: { ...this.headers, ...headers },
      signal,
    });
    if (!response.ok) throw new Error(`get ${path}: ${response.status} ${await response.text()}`);
    const stream = { text: '', close: () => hangUp.abort() };
    const read = async () => {
      for await (const text of response.body.pipeThrough(new TextDecoderStream()))
        stream.text += text;
    };
    stream.ended = read().catch((error) => {
      if (!signal.aborted) throw error;
    });
    return stream;
  }

  async #send(method, path, body, headers) {
    const request = supertest(this.url)[method](path);
    const response = await request.set({ ...this.headers, ...headers }).send(body);
    this.contract?.check(method, path, response);
    return response;
  }
}

/** What a test asserts of a refusal. */
export const refusal = ({ status, body }) => ({ status, ...body.error });
