import { isIPv4 } from 'node:net';
import { isHostName } from '#platform';

/** No request's key can begin with this, since a key is a host followed by a path. */
export const VERSION_KEY = '/version';

export type Destination =
  /** `peer` is the host from which `address` can be reached, if that is another one. */
  | { to: 'balancer'; address: string; port: number; peer?: string }
  | { to: 'challenge'; thumbprint: string }
  | { to: 'api' | 'nowhere' };

export interface IngressRoute {
  host: string;
  /** Empty, or a path without a final slash. */
  pathPrefix: string;
  destination: Destination;
}

const isPathPrefix = (text: string) => /^(\/[\w.~-]+)*$/.test(text);

/** Requests are validated long before. This second check is for a row that was written otherwise. */
export function checked(text: string, isValid: (text: string) => boolean): string {
  if (isValid(text)) return text;
  throw new Error(`${JSON.stringify(text)} must not be written to the ingress's configuration.`);
}

function valueOf(destination: Destination): string {
  if (destination.to === 'challenge') return `challenge:${destination.thumbprint}`;
  if (destination.to !== 'balancer') return `${destination.to}:`;
  const { address, port, peer } = destination;
  const target = `${checked(address, isIPv4)}:${port}`;
  return peer ? `peer:${target}:${checked(peer, isIPv4)}` : `local:${target}`;
}

/** The lines of HAProxy's map, in which a prefix comes after the longer ones that begin with it. */
export const routesMapOf = (routes: IngressRoute[]): string =>
  routes
    .map(({ host, pathPrefix, destination }) => {
      const key = `${checked(host, isHostName)}${checked(pathPrefix, isPathPrefix)}/`;
      return `${key} ${valueOf(destination)}\n`;
    })
    .sort()
    .reverse()
    .join('');
