import { Pool } from 'undici';

/** For load. It checks no contract, and takes little of the CPU that it shares with the servers. */
export class QuickClient {
  constructor({ url, headers }) {
    Object.assign(this, { headers, pool: new Pool(url) });
  }

  /** Resolves to the answer's `data`. A refusal rejects with its `status`. */
  call(method, path, given, more) {
    const headers = more ? { ...this.headers, ...more } : this.headers;
    const request = { method, path, headers, body: given && JSON.stringify(given) };
    return new Promise((resolve, reject) => {
      const chunks = [];
      let status;
      this.pool.dispatch(request, {
        onRequestStart: () => undefined,
        onResponseStart: (_, statusCode) => void (status = statusCode),
        onResponseData: (_, chunk) => void chunks.push(chunk),
        onResponseError: (_, error) => reject(error),
        onResponseEnd() {
          const text = Buffer.concat(chunks).toString();
          if (status < 400) resolve(text && JSON.parse(text).data);
          else reject(Object.assign(new Error(`${method} ${path}: ${status} ${text}`), { status }));
        },
      });
    });
  }

  close() {
    return this.pool.destroy();
  }
}
