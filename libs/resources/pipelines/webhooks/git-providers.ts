// How GitHub, GitLab and Gitea sign, name and describe a push.
import { createHmac, hash, timingSafeEqual } from 'node:crypto';
import { ApiError, invalidField, isRecord, parseJsonBody, quote } from '#platform';
import { githubPullRequestOf, gitlabMergeRequestOf } from './pull-requests.js';
import type { PullRequest } from './pull-requests.js';

export interface WebhookRequest {
  header(name: string): string | undefined;
  body: Buffer;
}

interface GitProvider {
  signatureHeader: string;
  verify(signature: string, secret: string, body: Buffer): boolean;
  eventHeader: string;
  pushEvent: string;
  pullRequestEvent: string;
  pullRequestOf(payload: Record<string, unknown>): PullRequest;
  /** The first of these headers that is present identifies the delivery. */
  deliveryHeaders: string[];
  /** The signature covers the body and not the delivery's id, so a replay can carry any id. */
  signsBody: boolean;
}

export interface Push {
  ref: string;
  /** Undefined if the ref was deleted. */
  commit?: string;
}

/** Both are hashed first, so that the time taken does not reveal the length either. */
const areEqual = (one: Buffer | string, other: string) =>
  timingSafeEqual(hash('sha256', one, 'buffer'), hash('sha256', other, 'buffer'));

const hmacOf = (secret: string, body: Buffer) =>
  createHmac('sha256', secret).update(body).digest('hex');

const PROVIDERS = new Map<string, GitProvider>(
  Object.entries({
    github: {
      signatureHeader: 'X-Hub-Signature-256',
      verify: (signature, secret, body) =>
        areEqual(signature.toLowerCase(), `sha256=${hmacOf(secret, body)}`),
      eventHeader: 'X-GitHub-Event',
      pushEvent: 'push',
      pullRequestEvent: 'pull_request',
      pullRequestOf: githubPullRequestOf,
      deliveryHeaders: ['X-GitHub-Delivery'],
      signsBody: true,
    },
    gitlab: {
      signatureHeader: 'X-Gitlab-Token',
      // Node reads a header's bytes as Latin-1.
      verify: (signature, secret) => areEqual(Buffer.from(signature, 'latin1'), secret),
      eventHeader: 'X-Gitlab-Event',
      pushEvent: 'Push Hook',
      pullRequestEvent: 'Merge Request Hook',
      pullRequestOf: gitlabMergeRequestOf,
      // GitLab keeps the first header the same through retries, and older releases lack it.
      deliveryHeaders: ['Idempotency-Key', 'X-Gitlab-Event-UUID'],
      signsBody: false,
    },
    gitea: {
      signatureHeader: 'X-Gitea-Signature',
      verify: (signature, secret, body) => areEqual(signature.toLowerCase(), hmacOf(secret, body)),
      eventHeader: 'X-Gitea-Event',
      pushEvent: 'push',
      pullRequestEvent: 'pull_request',
      pullRequestOf: githubPullRequestOf,
      deliveryHeaders: ['X-Gitea-Delivery'],
      signsBody: true,
    },
  } satisfies Record<string, GitProvider>),
);

export function gitProviderOf(name: string): GitProvider {
  const provider = PROVIDERS.get(name.trim().toLowerCase());
  if (provider) return provider;
  throw invalidField('provider', `must be github, gitlab or gitea, not ${quote(name)}`);
}

/** A secret that was pasted with a stray space or line end works with or without it. */
export function assertAuthentic(
  provider: GitProvider,
  request: WebhookRequest,
  secret: string,
): void {
  const signature = request.header(provider.signatureHeader);
  if (
    signature &&
    [secret, secret.trim()].some((candidate) => provider.verify(signature, candidate, request.body))
  )
    return;
  const fault = signature ? 'does not match' : 'is missing';
  const message = `${provider.signatureHeader} ${fault}. Give the webhook the pipeline's webhook_secret.`;
  throw new ApiError('UNAUTHORIZED', message);
}

export function eventOf(provider: GitProvider, request: WebhookRequest): string {
  const event = request.header(provider.eventHeader);
  if (!event) throw invalidField(provider.eventHeader, 'is a required header');
  return event;
}

/**
 * A repeated delivery shares one of these keys. Without a delivery id, the same body is a repeat.
 */
export function deliveryKeysOf(provider: GitProvider, request: WebhookRequest): string[] {
  const digest = hash('sha256', request.body);
  const id = provider.deliveryHeaders.map((name) => request.header(name)).find(Boolean);
  const ofId = hash('sha256', `${provider.eventHeader} ${id?.toLowerCase() ?? digest}`);
  return provider.signsBody ? [ofId, `body ${digest}`] : [ofId];
}

export function payloadOf(body: Buffer): Record<string, unknown> {
  // GitHub's default content type is a form, whose one field holds the JSON.
  const isForm = body.subarray(0, 8).toString() === 'payload=';
  const field = isForm ? new URLSearchParams(body.toString()).get('payload') : null;
  const payload = parseJsonBody(field === null ? body : Buffer.from(field));
  if (!isRecord(payload)) throw new ApiError('INVALID_INPUT', 'The body must be a JSON object.');
  return payload;
}

export function pushOf(body: Buffer): Push {
  const { ref, after, checkout_sha: checkoutSha, deleted } = payloadOf(body);
  if (typeof ref !== 'string')
    throw invalidField('ref', 'must be a string such as refs/heads/main');
  const commit = checkoutSha || after;
  if (deleted === true || (typeof commit === 'string' && /^0+$/.test(commit))) return { ref };
  if (typeof commit !== 'string' || !/^[\da-f]{4,40}$/i.test(commit)) {
    throw invalidField(checkoutSha ? 'checkout_sha' : 'after', "must be a commit's SHA-1 hash");
  }
  return { ref, commit: commit.toLowerCase() };
}
