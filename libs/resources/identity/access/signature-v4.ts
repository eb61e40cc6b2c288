// AWS Signature Version 4, as it comes in an Authorization header or in a presigned URL.
import { createHmac, hash, timingSafeEqual } from 'node:crypto';
import { unescape } from 'node:querystring';
import { ApiError, MINUTE_MS, quote, SECOND_MS } from '#platform';

const ALGORITHM = 'AWS4-HMAC-SHA256';
const MAX_SKEW_MINUTES = 15;
const MAX_EXPIRY_SECONDS = 7 * 24 * 3600;
const AUTHORIZATION = new RegExp(
  String.raw`^${ALGORITHM} +Credential=(\w{1,128})/((\d{8})/[\w-]{1,64}/([\w-]{1,64})/aws4_request)` +
    String.raw`, *SignedHeaders=([!-+\--~]+), *Signature=([\da-f]{64})$`,
);
const TIME = /^(\d{4})(\d\d)(\d\d)T(\d\d)(\d\d)(\d\d)Z$/;

export class SignatureError extends ApiError {
  constructor(
    readonly reason: 'unsigned' | 'unknown_key' | 'mismatch' | 'skewed' | 'expired',
    message: string,
  ) {
    super('UNAUTHORIZED', message);
  }
}

export interface SignedRequest {
  method: string;
  /** The path and the query, exactly as they were received. */
  url: string;
  /** By lower-case name. */
  headers: Record<string, string[] | undefined>;
  payloadHash: string;
}

/**
 * Throws unless `signature` is that of the body's next chunk. Each signature covers the one before.
 */
export type SignatureChain = (
  kind: 'PAYLOAD' | 'TRAILER',
  hashes: string[],
  signature: string,
) => void;

export interface Signature {
  accessKeyId: string;
  /** Undefined unless the request was signed with `secret`. */
  verify(secret: string): SignatureChain | undefined;
}

const hmac = (key: string | Buffer, data: string) =>
  createHmac('sha256', key).update(data).digest();

const queryOf = (url: string) => new URLSearchParams(/\?(.*)/s.exec(url)?.[1]);

/**
 * The signature's parts from the headers, or for S3 from a presigned URL. A missing part is empty,
 * and fails to parse later.
 */
function claimsOf({ headers, url }: SignedRequest, service: string) {
  if (headers.authorization || service !== 's3') {
    return { text: headers.authorization?.join() ?? '', time: headers['x-amz-date']?.join() ?? '' };
  }
  const query = queryOf(url);
  const part = (name: string) => query.get(`X-Amz-${name}`) ?? '';
  const parts = ['Credential', 'SignedHeaders', 'Signature'].map((name) => `${name}=${part(name)}`);
  const text = `${part('Algorithm')} ${parts.join()}`;
  return { text, time: part('Date'), expirySeconds: Number(part('Expires')) };
}

function assertTimely(time: string, nowMs: number, expirySeconds?: number): void {
  const ageMs = nowMs - Date.parse(time.replace(TIME, '$1-$2-$3T$4:$5:$6Z'));
  const skewMs = expirySeconds === undefined ? Math.abs(ageMs) : -ageMs;
  if (!(skewMs <= MAX_SKEW_MINUTES * MINUTE_MS)) {
    const message = `It was signed at ${time}, over ${MAX_SKEW_MINUTES} minutes from ${new Date(nowMs).toISOString()}. Set the client's clock.`;
    throw new SignatureError('skewed', message);
  }
  if (expirySeconds === undefined) return;
  if (!(expirySeconds >= 1 && expirySeconds <= MAX_EXPIRY_SECONDS)) {
    throw new SignatureError('unsigned', `X-Amz-Expires must be from 1 to ${MAX_EXPIRY_SECONDS}.`);
  }
  if (ageMs > expirySeconds * SECOND_MS)
    throw new SignatureError('expired', 'The URL has expired.');
}

/** Checks all that can be checked without the secret. */
export function readSignature(request: SignedRequest, service: string, nowMs: number): Signature {
  const { text, time, expirySeconds } = claimsOf(request, service);
  const [, accessKeyId, scope, day, signedFor, names, signature] = AUTHORIZATION.exec(text) ?? [];
  if (!accessKeyId || !scope || !day || !names || !signature || !TIME.test(time)) {
    const advice = 'Sign it with Signature Version 4 and a key from POST /auth/access-keys.';
    throw new SignatureError(
      'unsigned',
      `The request has no signature that can be read. ${advice}`,
    );
  }

  const signed = names.split(';');
  const unsigned = [
    'host',
    ...Object.keys(request.headers).filter((name) => name.startsWith('x-amz-')),
  ].find((name) => !signed.includes(name) && !/^x-amz-(user-agent|content-sha256)$/.test(name));
  if (unsigned) {
    throw new SignatureError('unsigned', `The signature must cover the header ${quote(unsigned)}.`);
  }
  if (signedFor !== service || !time.startsWith(day)) {
    const message = `The credential must be scoped to the day of X-Amz-Date and the service ${service}.`;
    throw new SignatureError('mismatch', message);
  }
  assertTimely(time, nowMs, expirySeconds);

  // Node reads each byte of a header as one character.
  const digest = hash(
    'sha256',
    Buffer.from(canonicalRequestOf(request, signed, service), 'latin1'),
  );
  return {
    accessKeyId,
    verify(secret) {
      const key = scope.split('/').reduce<string | Buffer>(hmac, `AWS4${secret}`);
      const isSignatureOf = (given: string, algorithm: string, ...lines: string[]) =>
        /^[\da-f]{64}$/.test(given) &&
        timingSafeEqual(
          hmac(key, [algorithm, time, scope, ...lines].join('\n')),
          Buffer.from(given, 'hex'),
        );
      if (!isSignatureOf(signature, ALGORITHM, digest)) return undefined;
      let previous = signature;
      return (kind, hashes, given) => {
        if (!isSignatureOf(given, `${ALGORITHM}-${kind}`, previous, ...hashes)) {
          throw new SignatureError('mismatch', 'The signature of a chunk does not match.');
        }
        previous = given;
      };
    },
  };
}

function canonicalRequestOf(request: SignedRequest, signed: string[], service: string): string {
  const { method, url, headers, payloadHash } = request;
  const path = url.replace(/\?.*/s, '');
  const valueOf = (name: string) =>
    (Object.hasOwn(headers, name) ? (headers[name] ?? []) : [])
      .map((value) => value.replace(/[ \t]+/g, ' '))
      .join();
  return [
    method,
    // S3 has its path encoded once, and every other service twice.
    path
      .split('/')
      .map((part) => escape(service === 's3' ? unescape(part) : part))
      .join('/'),
    [...queryOf(url)]
      .filter(([name]) => name !== 'X-Amz-Signature')
      .map(([name, value]) => `${escape(name)}\0${escape(value)}`)
      .sort()
      .join('&')
      .replaceAll('\0', '='),
    ...signed.map((name) => `${name}:${valueOf(name)}`),
    '',
    signed.join(';'),
    payloadHash,
  ].join('\n');
}

const escape = (text: string) =>
  encodeURIComponent(text).replace(
    /[!'()*]/g,
    (mark) => `%${mark.charCodeAt(0).toString(16).toUpperCase()}`,
  );
