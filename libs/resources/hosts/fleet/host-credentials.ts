import { createPrivateKey, X509Certificate } from 'node:crypto';
import { invalidField } from '#platform';
import type { ConnectionDto } from './host-request.dto.js';

const HOST_KEY = /(?:ssh-ed25519|ecdsa-sha2-\S+|ssh-rsa)\s+(AAAA[\w+/=]+)/g;

const CREDENTIALS_BY_SCHEME: Partial<Record<string, 'tls' | 'ssh'>> = { tcp: 'tls', ssh: 'ssh' };

/** A host's credentials, in the form that the drivers take. */
export interface HostCredentials {
  tls?: { ca: string; cert: string; key: string };
  ssh?: { privateKey: string; hostKeys: string[] };
}

export const credentialsPlaceOf = (hostId: string): string => `credentials of host ${hostId}`;

/** Accepts a file that was saved on Windows, or pasted from an indented page. */
const normalizeKeyFile = (text: string) =>
  `${text
    .trim()
    .split(/\s*[\r\n]\s*/)
    .join('\n')}\n`;

/** Hides the parser's own error, which may quote the secret. */
function parseOrRefuse<T>(field: string, fault: string, parse: () => T): T {
  try {
    return parse();
  } catch {
    throw invalidField(field, fault);
  }
}

function tlsOf(given: NonNullable<ConnectionDto['tls']>): HostCredentials {
  const ca = normalizeKeyFile(given.ca);
  const cert = normalizeKeyFile(given.cert);
  const key = normalizeKeyFile(given.key);
  const notOne = 'must be a certificate in PEM';
  parseOrRefuse('tls.ca', notOne, () => new X509Certificate(ca));
  const certificate = parseOrRefuse('tls.cert', notOne, () => new X509Certificate(cert));
  const notKey = 'must be a private key in PEM, without a passphrase';
  const privateKey = parseOrRefuse('tls.key', notKey, () => createPrivateKey(key));
  if (certificate.checkPrivateKey(privateKey)) return { tls: { ca, cert, key } };
  throw invalidField('tls.key', 'is not the key of tls.cert');
}

async function sshOf(given: NonNullable<ConnectionDto['ssh']>): Promise<HostCredentials> {
  const { utils } = (await import('ssh2')).default;
  const privateKey = normalizeKeyFile(given.private_key);
  const login = utils.parseKey(privateKey);
  if (login instanceof Error || !login.isPrivateKey()) {
    throw invalidField('ssh.private_key', 'must be a private key without a passphrase');
  }
  const keys = [...given.host_key.matchAll(HOST_KEY)];
  if (keys.length === 0 || keys.some(([line]) => utils.parseKey(line) instanceof Error)) {
    throw invalidField('ssh.host_key', "must be the host's public key, as ssh-keyscan prints it");
  }
  return { ssh: { privateKey, hostKeys: keys.flatMap(([, key]) => key ?? []) } };
}

/** Checks that the credentials suit the URL's scheme. Undefined for a Unix socket, which takes none. */
export async function credentialsOf({ url, tls, ssh }: ConnectionDto) {
  const needed = CREDENTIALS_BY_SCHEME[url.slice(0, url.indexOf(':'))];
  const scheme = url.slice(0, url.indexOf('/') + 2);
  for (const [field, given] of Object.entries({ tls, ssh })) {
    if (given && field !== needed) throw invalidField(field, `does not go with a url of ${scheme}`);
    if (!given && field === needed) throw invalidField(field, `is needed for a url of ${scheme}`);
  }
  return tls ? tlsOf(tls) : ssh && sshOf(ssh);
}
