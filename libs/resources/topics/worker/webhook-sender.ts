import { Injectable } from '@nestjs/common';
import { Keyring, Outbound, SECOND_MS } from '#platform';
import type { Reply } from '#platform';
import type { Publication } from '../delivery.entity.js';
import type { Subscription } from '../subscription.entity.js';
import { signatureOf } from '../webhook-signature.js';
import { topicIdOf } from '../subscription.entity.js';

const TIMEOUT_MS = 15 * SECOND_MS;
const KEPT_RESPONSE_BYTES = 512;

@Injectable()
export class WebhookSender {
  constructor(
    private readonly keyring: Keyring,
    private readonly outbound: Outbound,
  ) {}

  async post(subscription: Subscription, message: Publication): Promise<Reply> {
    const { id, endpoint, sealedSecret } = subscription;
    const topicId = topicIdOf(subscription);
    if (!sealedSecret) throw new Error('A webhook has lost its signing secret');
    const secret = String(await this.keyring.open(sealedSecret, id));
    return this.outbound.send({
      url: endpoint,
      method: 'POST',
      body: message.body,
      headers: { 'cloudyard-topic-id': topicId, 'cloudyard-subscription-id': id },
      credentials: signatureOf(secret, message, new Date()),
      timeoutMs: TIMEOUT_MS,
      maxResponseBytes: KEPT_RESPONSE_BYTES,
      // A redirect may drop the body, and the 200 at its end would pass for a delivery.
      followsRedirects: false,
    });
  }
}
