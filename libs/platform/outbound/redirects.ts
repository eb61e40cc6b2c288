import { unescape } from 'node:querystring';

const MAX_REDIRECTS = 5;

/**
 * Why a request got no response, worded for the tenant. The message contains no part of the URL.
 */
export class OutboundFailure extends Error {}

export interface OutboundMessage {
  url: string;
  method: string;
  /** The body is sent as JSON if it parses as JSON, and otherwise as plain text. */
  body?: string;
  headers?: Record<string, string>;
  /** Headers that only the URL's own origin may see. */
  credentials?: Record<string, string>;
}

/** One request of a chain of redirects. */
export interface Hop extends Omit<OutboundMessage, 'url'> {
  url: URL;
  redirects: number;
}

export function firstHop(message: OutboundMessage): Hop {
  const url = new URL(message.url);
  const login = `${unescape(url.username)}:${unescape(url.password)}`;
  const basic = login !== ':' && {
    authorization: `Basic ${Buffer.from(login).toString('base64')}`,
  };
  return { ...message, url, credentials: { ...basic, ...message.credentials }, redirects: 0 };
}

export const isRedirect = (status: number): boolean => [301, 302, 303, 307, 308].includes(status);

/** Where a redirect leads, with the method that a browser would use. */
export function nextHop(hop: Hop, status: number, location: string): Hop {
  if (hop.redirects === MAX_REDIRECTS) {
    throw new OutboundFailure(`The target redirected more than ${MAX_REDIRECTS} times.`);
  }
  const url = URL.canParse(location, hop.url.href) ? new URL(location, hop.url) : undefined;
  if (!url || !/^https?:$/.test(url.protocol)) {
    throw new OutboundFailure('The target redirected to what is not an http or https URL.');
  }
  if (hop.url.protocol === 'https:' && url.protocol === 'http:') {
    throw new OutboundFailure('The target redirected from https to http.');
  }
  const becomesGet = status === 303 ? hop.method !== 'HEAD' : status < 303 && hop.method === 'POST';
  return {
    ...hop,
    ...(becomesGet && { method: 'GET', body: undefined }),
    url,
    credentials: url.origin === hop.url.origin ? hop.credentials : undefined,
    redirects: hop.redirects + 1,
  };
}

export const headersOf = ({ body, headers, credentials }: Hop): Record<string, string> => ({
  'user-agent': 'Cloudyard',
  ...(body && { 'content-type': isJson(body) ? 'application/json' : 'text/plain; charset=utf-8' }),
  ...headers,
  ...credentials,
});

function isJson(text: string): boolean {
  try {
    JSON.parse(text);
    return true;
  } catch {
    return false;
  }
}
