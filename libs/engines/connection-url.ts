import type { ClientTarget, Engine } from './engine.js';

/** Also encodes what `encodeURIComponent` leaves, since that could end a quote in a shell. */
const urlEncoded = (text: string) =>
  encodeURIComponent(text).replace(/[!'()*]/g, (mark) => `%${mark.charCodeAt(0).toString(16)}`);

export function connectionUrlOf(engine: Engine, target: Omit<ClientTarget, 'url'>): string {
  const { host, port, username, password, database } = target;
  const user = username === engine.impliedUser ? '' : urlEncoded(username);
  const address = `${host.includes(':') ? `[${host}]` : host}:${port}`;
  const path = engine.kind === 'cache' ? '' : `/${urlEncoded(database)}`;
  const { scheme = engine.urlSchemes[0], query = engine.urlQuery ?? '' } = target.requiresTls
    ? engine.tlsUrl
    : {};
  return `${scheme}://${user}:${urlEncoded(password)}@${address}${path}${query}`;
}
