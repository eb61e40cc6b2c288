import { isIPv4 } from 'node:net';
import type { FastifyRequest } from 'fastify';
import type { Settings } from '../config/settings.js';
import { ApiError, quote } from '../errors/errors.js';
import { INGRESS_HEADER } from '../network/ingress.js';
import { headerOf } from './headers.js';

const LOOPBACK_NAMES = ['localhost', '127.0.0.1', '[::1]'];

/** Where instances reach the API, in every VPC. */
export const VPC_API_ADDRESS = '169.254.80.1';

/** The relay allows no other Host header. To forge this one only restricts the caller. */
export const isFromVpc = ({ headers }: FastifyRequest): boolean =>
  headers.host?.replace(/:80$/, '') === VPC_API_ADDRESS;

/** To forge this header only restricts the caller. Its value is checked before it grants anything. */
export const isFromIngress = ({ headers }: FastifyRequest): boolean => INGRESS_HEADER in headers;

/** The sending instance's address, as the relay reports it. It can be forged, so must grant nothing. */
export function vpcAddressOf(request: FastifyRequest): string | undefined {
  const address = isFromVpc(request) ? headerOf(request, 'x-forwarded-for') : undefined;
  return address && isIPv4(address) ? address : undefined;
}

/** The rate limit that a request without a valid key counts against. Instances have their own. */
export const anonymousRateKeyOf = (request: FastifyRequest): string =>
  isFromVpc(request) ? `vpc ${request.ip}` : request.ip;

/** The names under which the API, the console and the S3 and SQS endpoints are served. */
export const ownNamesOf = (settings: Settings): string[] => [
  ...LOOPBACK_NAMES,
  ...settings.CLOUDYARD_HOSTNAMES,
  ...(settings.CLOUDYARD_API_DOMAIN ? [settings.CLOUDYARD_API_DOMAIN] : []),
  settings.HOST.toLowerCase(),
];

/**
 * Keeps web pages from driving an installation that their visitor's browser can reach: by a name
 * of their own that resolves to it, or by a request across origins.
 */
export function assertOwnOrigin(request: FastifyRequest, settings: Settings): void {
  const host = (headerOf(request, 'host') ?? '').toLowerCase();
  const name = host.replace(/\.?(:\d+)?$/, '');
  const local = request.socket.localAddress?.replace(/^::ffff:/, '');
  const own = ownNamesOf(settings);
  if (!isFromVpc(request) && ![...own, local, `[${String(local)}]`].includes(name)) {
    const message = `This server does not answer for ${quote(name)}. An operator can add it to CLOUDYARD_HOSTNAMES.`;
    throw new ApiError('FORBIDDEN', message);
  }
  const origin = headerOf(request, 'origin')?.toLowerCase();
  if (origin !== undefined && origin !== `http://${host}` && origin !== `https://${host}`) {
    throw new ApiError('FORBIDDEN', `Requests from pages at ${quote(origin)} are refused.`);
  }
}
