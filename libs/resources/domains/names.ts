import { isIP } from 'node:net';
import { domainToASCII } from 'node:url';
import {
  CHALLENGE_PATH,
  Field,
  isHostName,
  MAX_HOST_NAME_LENGTH,
  quote,
  textFault,
} from '#platform';
import type { Settings } from '#platform';

const MAX_LABELS = 10;
const MAX_PATH_PREFIX_LENGTH = 200;
const PATH_PREFIX = /^(\/[\w.~-]+)*$/;

const isUnder = (host: string, parent: string): boolean => host.endsWith(`.${parent}`);

/** Such a name means the client's own machine, so no public authority signs it. */
export const isLocal = (host: string): boolean => isUnder(host, 'localhost');

/** Whether any tenant may take the name without a proof. */
export const isOpenToAll = (host: string, { CLOUDYARD_APPS_DOMAIN: apps }: Settings): boolean =>
  isLocal(host) || (apps !== undefined && isUnder(host, apps));

/** The host and the names that it is under, nearest first, without the top-level domain. */
export function selfAndParentsOf(host: string): string[] {
  const labels = host.split('.');
  return labels.slice(0, -1).map((_, at) => labels.slice(at).join('.'));
}

/** A name in another script becomes its Punycode. Anything else odd is left for the error to quote. */
function tidyHost(text: string): string {
  const host = text.trim().toLowerCase().replace(/\.$/, '');
  const isInternational = /^[\p{L}\p{M}\p{N}.-]{1,253}$/u.test(host) && /\P{ASCII}/u.test(host);
  return (isInternational && domainToASCII(host)) || host;
}

function hostFault(host: string): string | undefined {
  if (isHostName(host)) {
    return host.split('.').length > MAX_LABELS
      ? `must have at most ${MAX_LABELS} labels`
      : undefined;
  }
  const given = quote(host);
  if (isIP(host)) return `must be a name, not the address ${given}`;
  if (host.includes('*')) return `must be one name, not the wildcard ${given}`;
  if (/[:/]/.test(host)) return `must be a name without a scheme, port or path, not ${given}`;
  return `must be a DNS name such as shop.example.com or shop.localhost, not ${given}`;
}

function pathPrefixFault(path: string): string | undefined {
  if (!PATH_PREFIX.test(path) || /\/\.\.?(\/|$)/.test(path)) {
    return `must be a path such as /api, of letters, digits and . _ ~ -, not ${quote(path)}`;
  }
  const isReserved = path.toLowerCase().startsWith(CHALLENGE_PATH);
  return isReserved ? `must not be under ${CHALLENGE_PATH}, which proves domains` : undefined;
}

const whenText = (tidy: (text: string) => string) => (value: unknown) =>
  typeof value === 'string' ? tidy(value) : value;

export const HostField = (about: string, example: string) =>
  Field(about, example, {
    schema: { type: 'string', maxLength: MAX_HOST_NAME_LENGTH },
    tidy: whenText(tidyHost),
    fault: (value) => textFault(value, { max: MAX_HOST_NAME_LENGTH }) ?? hostFault(String(value)),
  });

export const PathPrefixField = (about: string) =>
  Field(about, '/api', {
    optional: true,
    schema: { type: 'string', maxLength: MAX_PATH_PREFIX_LENGTH },
    tidy: whenText((path) => path.trim().replace(/\/$/, '')),
    fault: (value) =>
      textFault(value, { max: MAX_PATH_PREFIX_LENGTH }) ?? pathPrefixFault(String(value)),
  });
