import { createHmac, randomBytes } from 'node:crypto';
import { SECOND_MS } from '#platform';

const PREFIX = 'whsec_';

export const newSigningSecret = (): string => PREFIX + randomBytes(32).toString('base64');

/** The headers of Standard Webhooks, version 1. */
export function signatureOf(secret: string, { id, body }: { id: string; body: string }, at: Date) {
  const timestamp = String(Math.floor(at.getTime() / SECOND_MS));
  const key = Buffer.from(secret.slice(PREFIX.length), 'base64');
  const digest = createHmac('sha256', key).update(`${id}.${timestamp}.${body}`).digest('base64');
  return { 'webhook-id': id, 'webhook-timestamp': timestamp, 'webhook-signature': `v1,${digest}` };
}
