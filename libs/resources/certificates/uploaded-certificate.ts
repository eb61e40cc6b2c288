import { createPrivateKey, X509Certificate } from 'node:crypto';
import type { KeyObject } from 'node:crypto';
import { createSecureContext } from 'node:tls';
import { firstFewOf, invalidField, messageOf, quote } from '#platform';
import type { KeyedCertificate } from './signing.js';

const PEM_BLOCKS = /-----BEGIN ([A-Z\d ]{1,40})-----([^-]*(?:-[^-]+)*)-----END \1-----/g;
const CURVES = ['prime256v1', 'secp384r1'];
const RSA_BITS = { min: 2048, max: 4096 };
/** The level of Debian's OpenSSL, which the ingress uses. It refuses SHA-1 signatures. */
const SECURITY_LEVEL = 'DEFAULT:@SECLEVEL=2';

/** The blocks of a PEM text, however its lines were ended, indented or joined. */
const blocksIn = (text: string) =>
  [...text.matchAll(PEM_BLOCKS)].map(([, label = '', body = '']) => ({
    label,
    isEncrypted: label.startsWith('ENCRYPTED') || body.includes('ENCRYPTED'),
    pem: `-----BEGIN ${label}-----\n${body.replace(/\s|\\[rn]/g, '').replace(/.{1,64}/g, '$&\n')}-----END ${label}-----\n`,
  }));

/** The certificates in a PEM text. Throws if one of them is damaged. */
export const certificatesIn = (text: string): X509Certificate[] =>
  blocksIn(text)
    .filter(({ label }) => label === 'CERTIFICATE')
    .map(({ pem }) => new X509Certificate(pem));

function readChain(text: string): X509Certificate[] {
  let chain;
  try {
    chain = certificatesIn(text);
  } catch {
    throw invalidField('certificate', 'is damaged: one of its PEM blocks is not a certificate');
  }
  if (chain.length > 0) return chain;
  throw invalidField('certificate', 'must be PEM, which has the line -----BEGIN CERTIFICATE-----');
}

function readKey(text: string): KeyObject {
  const block = blocksIn(text).find(({ label }) => label.endsWith('PRIVATE KEY'));
  if (!block) {
    throw invalidField('private_key', 'must be PEM, with a line like -----BEGIN PRIVATE KEY-----');
  }
  if (block.isEncrypted) {
    throw invalidField('private_key', 'has a passphrase. Remove it with: openssl pkey -in FILE');
  }
  try {
    return createPrivateKey(block.pem);
  } catch {
    throw invalidField('private_key', 'is damaged: its PEM block is not a key');
  }
}

function isSupported({ asymmetricKeyType: type, asymmetricKeyDetails }: KeyObject): boolean {
  const { namedCurve = '', modulusLength: bits = 0 } = asymmetricKeyDetails ?? {};
  if (type === 'ec') return CURVES.includes(namedCurve);
  return type === 'rsa' && bits >= RSA_BITS.min && bits <= RSA_BITS.max;
}

function faultOf(leaf: X509Certificate, host: string, now: Date): string | undefined {
  const [from, to] = [new Date(leaf.validFrom), new Date(leaf.validTo)];
  if (to <= now) return `expired at ${to.toISOString()}`;
  if (from > now) return `is not valid until ${from.toISOString()}`;
  if (leaf.checkHost(host, { subject: 'never', partialWildcards: false })) return undefined;
  const names = leaf.subjectAltName?.split(', ').map((name) => quote(name.replace(/^DNS:/, '')));
  return `is not for ${host}. It names ${names ? firstFewOf(names) : 'no host'}`;
}

/**
 * Checks a user's certificate for one host, and writes it anew. So the result holds none of the
 * user's text, and has the server's own certificate first.
 */
export function readUploaded(given: KeyedCertificate, host: string, now: Date): KeyedCertificate {
  const certificates = readChain(given.chain);
  const key = readKey(given.key);
  if (!isSupported(key)) {
    throw invalidField('private_key', 'must be RSA of 2048 to 4096 bits, or ECDSA P-256 or P-384');
  }
  const leaf = certificates.find((it) => it.checkPrivateKey(key));
  if (!leaf) throw invalidField('private_key', 'is not the key of the certificate');
  const fault = faultOf(leaf, host, now);
  if (fault) throw invalidField('certificate', fault);

  const read = {
    chain: [leaf, ...certificates.filter((it) => it !== leaf)].join(''),
    key: key.export({ type: 'pkcs8', format: 'pem' }).toString(),
  };
  try {
    createSecureContext({ cert: read.chain, key: read.key, ciphers: SECURITY_LEVEL });
  } catch (error) {
    throw invalidField('certificate', `cannot be used for TLS (${messageOf(error)})`);
  }
  return read;
}
