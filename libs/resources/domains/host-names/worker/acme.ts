import { createPublicKey, hash } from 'node:crypto';
import { Inject, Injectable } from '@nestjs/common';
import {
  BYTES_PER_MB,
  currentContext,
  DAY_MS,
  fromNow,
  HOUR_MS,
  isRecord,
  SECOND_MS,
  WORKER_SETTINGS,
} from '#platform';
import type { WorkerSettings } from '#platform';
import { certificatesIn, OwnKeys } from '#resources/certificates';
import type { KeyedCertificate } from '#resources/certificates';
import { isLocal } from '../../names.js';

const ACCOUNT = 'ACME account';
const REQUEST_TIMEOUT_MS = 20 * SECOND_MS;
/** How an order is polled, for about a minute in all. */
const POLLING = { backoffAttempts: 16, backoffMin: 250, backoffMax: 5 * SECOND_MS };
const TOO_MANY_REQUESTS = 429;
const USUAL_PAUSE_MS = HOUR_MS;
const LONGEST_PAUSE_MS = 7 * DAY_MS;

export class RateLimited extends Error {
  readonly retryAt: Date;

  /** @param retryAfter is the header, which is either seconds or a date. */
  constructor(problem: unknown, retryAfter: string) {
    super(isRecord(problem) ? String(problem.detail) : 'A rate limit is reached.');
    const askedMs = /^\d+$/.test(retryAfter)
      ? Number(retryAfter) * SECOND_MS
      : Date.parse(retryAfter) - Date.now();
    this.retryAt = fromNow(Math.min(askedMs || USUAL_PAUSE_MS, LONGEST_PAUSE_MS));
  }
}

/** The library would sleep through a rate limit, for hours if asked. Here the ledger does the waiting. */
async function loadLibrary() {
  const { default: acme } = await import('acme-client');
  const { defaults, interceptors } = acme.axios;
  Object.assign(defaults, { timeout: REQUEST_TIMEOUT_MS, maxContentLength: BYTES_PER_MB });
  interceptors.request.clear();
  interceptors.response.clear();
  interceptors.request.use((request) => ({ ...request, signal: currentContext().signal }));
  interceptors.response.use((response) => {
    if (response.status !== TOO_MANY_REQUESTS) return response;
    throw new RateLimited(response.data, String(response.headers['retry-after']));
  });
  return acme;
}

/** Orders certificates by HTTP-01 from the authority at `CLOUDYARD_ACME_URL`. */
@Injectable()
export class Acme {
  /** It is loaded at the first order, because most processes place none. */
  private library?: ReturnType<typeof loadLibrary>;
  private accountUrl?: string;

  constructor(
    @Inject(WORKER_SETTINGS) private readonly settings: WorkerSettings,
    private readonly keys: OwnKeys,
  ) {}

  get isOn(): boolean {
    return this.settings.CLOUDYARD_ACME_URL !== undefined;
  }

  serves(host: string): boolean {
    return this.isOn && !isLocal(host);
  }

  /** Of the account's key, as RFC 7638 defines it. The ingress answers challenges with it. */
  async thumbprint(): Promise<string> {
    const key = createPublicKey(await this.keys.certificateOf(ACCOUNT));
    const { crv, kty, x, y } = key.export({ format: 'jwk' });
    return hash('sha256', JSON.stringify({ crv, kty, x, y }), 'base64url');
  }

  /** Reads what an order needs from the database, so that an order's failure is the authority's. */
  async accountKey(): Promise<string> {
    return (await this.keys.get(ACCOUNT)).key;
  }

  async order(host: string, accountKey: string): Promise<KeyedCertificate> {
    const { CLOUDYARD_ACME_URL: directoryUrl = '', CLOUDYARD_ACME_EMAIL: email } = this.settings;
    const acme = await (this.library ??= loadLibrary());
    const { accountUrl } = this;
    // After a failure the account is looked up again, in case the authority has forgotten it.
    this.accountUrl = undefined;
    const client = new acme.Client({ directoryUrl, accountKey, accountUrl, ...POLLING });
    if (!accountUrl) {
      // The library updates an account that exists, and an update without `contact` may be refused.
      const contact = email ? [`mailto:${email}`] : [];
      await client.createAccount({ termsOfServiceAgreed: true, contact });
    }
    const [key, csr] = await acme.crypto.createCsr(
      { altNames: [host] },
      await acme.crypto.createPrivateEcdsaKey(),
    );
    const chain = await client.auto({
      csr,
      challengePriority: ['http-01'],
      // The ingress answers every token, and a worker may not be able to reach the host's name.
      skipChallengeVerification: true,
      challengeCreateFn: () => Promise.resolve(),
      challengeRemoveFn: () => Promise.resolve(),
    });
    this.accountUrl = client.getAccountUrl();
    const certificates = certificatesIn(chain);
    if (!certificates[0]?.checkHost(host)) throw new Error('Its answer is not for this host.');
    return { chain: certificates.join(''), key: key.toString().replaceAll('\r', '').trim() + '\n' };
  }
}
