import { hash } from 'node:crypto';
import { headersOf, queryOf } from './wire.js';

/** Signs as an SDK's `client` does, but whatever it is given. `path` is already encoded. */
export async function signed(client, url, { method, path, query = {}, headers, body = '' }) {
  const { host, hostname, protocol } = new URL(url);
  const search = queryOf(query);
  const all = headersOf({ host, 'x-amz-content-sha256': hash('sha256', body), ...headers });
  // The signer encodes headers as UTF-8, and they are sent byte for byte.
  for (const [name, value] of Object.entries(all)) all[name] = value.replace(/[^ -~]/g, '?');
  const signer = await client.config.signer();
  const request = await signer.sign({
    method,
    protocol,
    hostname,
    path,
    headers: all,
    query: Object.fromEntries(new URLSearchParams(search)),
  });
  return { method, path: path + search, headers: request.headers, body: body || undefined };
}
