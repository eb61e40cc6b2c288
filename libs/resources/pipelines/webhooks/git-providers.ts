// How GitHub and GitLab sign, name and describe a push.
import { createHmac, hash, timingSafeEqual } from 'node:crypto';
import { ApiError, invalidField, isRecord, parseJsonBody, quote } from '#platform';

export interface Hook {
  header(name: string): string | undefined;
  body: Buffer;
}

interface Forge {
  proofHeader: string;
  isProven(proof: string, secret: string, body: Buffer): boolean;
  eventHeader: string;
  pushEvent: string;
  /** The first that is there names the delivery. */
  deliveryHeaders: string[];
  /** Its proof covers the body and not the delivery's id, so a replay can have any id that it likes. */
  signsBody: boolean;
}

export interface Push {
  ref: string;
  /** Undefined if the ref was deleted. */
  commit?: string;
}

/** Hashed first, so that the time taken tells nothing of the length either. */
const areEqual = (one: Buffer | string, other: string) =>
  timingSafeEqual(hash('sha256', one, 'buffer'), hash('sha256', other, 'buffer'));

const FORGES = new Map<string, Forge>(
  Object.entries({
    github: {
      proofHeader: 'X-Hub-Signature-256',
      isProven: (proof, secret, body) =>
        areEqual(
          proof.toLowerCase(),
          `sha256=${createHmac('sha256', secret).update(body).digest('hex')}`,
        ),
      eventHeader: 'X-GitHub-Event',
      pushEvent: 'push',
      deliveryHeaders: ['X-GitHub-Delivery'],
      signsBody: true,
    },
    gitlab: {
      proofHeader: 'X-Gitlab-Token',
      // Node reads a header's bytes as Latin-1.
      isProven: (proof, secret) => areEqual(Buffer.from(proof, 'latin1'), secret),
      eventHeader: 'X-Gitlab-Event',
      pushEvent: 'Push Hook',
      // GitLab keeps the first the same through retries, and older releases lack it.
      deliveryHeaders: ['Idempotency-Key', 'X-Gitlab-Event-UUID'],
      signsBody: false,
    },
  } satisfies Record<string, Forge>),
);

export function forgeOf(provider: string): Forge {
  const forge = FORGES.get(provider.trim().toLowerCase());
  if (forge) return forge;
  throw invalidField('provider', `must be github or gitlab, not ${quote(provider)}`);
}

/** A secret that was pasted with a stray space or line end works with or without it. */
export function assertAuthentic(forge: Forge, hook: Hook, secret: string): void {
  const proof = hook.header(forge.proofHeader);
  if (proof && [secret, secret.trim()].some((it) => forge.isProven(proof, it, hook.body))) return;
  const fault = proof ? 'does not match' : 'is missing';
  const message = `${forge.proofHeader} ${fault}. Give the webhook the pipeline's webhook_secret.`;
  throw new ApiError('UNAUTHORIZED', message);
}

export function eventOf(forge: Forge, hook: Hook): string {
  const event = hook.header(forge.eventHeader);
  if (!event) throw invalidField(forge.eventHeader, 'is a required header');
  return event;
}

/** A repeat has one of the same keys. A sender that names no delivery repeats itself by sending the same bytes. */
export function deliveryKeysOf(forge: Forge, hook: Hook): string[] {
  const digest = hash('sha256', hook.body);
  const id = forge.deliveryHeaders.map((name) => hook.header(name)).find(Boolean);
  const ofId = hash('sha256', `${forge.eventHeader} ${id?.toLowerCase() ?? digest}`);
  return forge.signsBody ? [ofId, `body ${digest}`] : [ofId];
}

export function pushOf(body: Buffer): Push {
  // GitHub's default content type is a form, whose one field holds the JSON.
  const isForm = body.subarray(0, 8).toString() === 'payload=';
  const payload = parseJsonBody(
    isForm ? Buffer.from(new URLSearchParams(body.toString()).get('payload') ?? '') : body,
  );
  if (!isRecord(payload)) throw new ApiError('INVALID_INPUT', 'The body must be a JSON object.');
  const { ref, after, checkout_sha: checkoutSha, deleted } = payload;
  if (typeof ref !== 'string')
    throw invalidField('ref', 'must be a string such as refs/heads/main');
  const commit = checkoutSha || after;
  if (deleted === true || (typeof commit === 'string' && /^0+$/.test(commit))) return { ref };
  if (typeof commit !== 'string' || !/^[\da-f]{4,40}$/i.test(commit)) {
    throw invalidField(checkoutSha ? 'checkout_sha' : 'after', "must be a commit's SHA-1 hash");
  }
  return { ref, commit: commit.toLowerCase() };
}
