import { randomUUID } from 'node:crypto';
import { Inject, Injectable } from '@nestjs/common';
import { Mailer } from '#drivers';
import {
  ADMIN_EMAILS,
  ApiError,
  Database,
  databaseNow,
  Handles,
  Hooks,
  Keyring,
  log,
  notFound,
  onBehalfOf,
  Outage,
  Outbound,
  SECOND_MS,
  WORKER_SETTINGS,
} from '#platform';
import type { WorkerSettings } from '#platform';
import { Serves } from '#reconcile';
import type { InputOf } from '#reconcile';
import { OUTBOX_SEND, PublishService } from '#resources/topics';
import type { Completion } from '#resources/topics';
import { TEST_CHANNEL } from '../channels/channel.entity.js';
import type { Channel } from '../channels/channel.entity.js';
import { ChannelsStore } from '../channels/channels.store.js';
import { chatBodyOf, mailOf } from './messages.js';
import type { AlertMessage } from './messages.js';

const WEBHOOK_TIMEOUT_MS = 15 * SECOND_MS;

/** Why a message was not taken. Undefined if it was. */
type Failure = string | undefined;

/** Makes one attempt to send one message to one channel. */
@Injectable()
export class ChannelSender {
  constructor(
    @Inject(WORKER_SETTINGS) private readonly settings: WorkerSettings,
    private readonly db: Database,
    private readonly keyring: Keyring,
    private readonly hooks: Hooks,
    private readonly outbound: Outbound,
    private readonly mailer: Mailer,
    private readonly publisher: PublishService,
    private readonly channels: ChannelsStore,
  ) {}

  @Handles(OUTBOX_SEND)
  async send(
    channelId: string,
    { id, body }: { id: string; body: string },
  ): Promise<Completion | undefined> {
    const channel = await this.channels.find(channelId);
    if (!channel) return undefined;
    const message = JSON.parse(body) as AlertMessage;
    const startedMs = performance.now();
    const sent = await this.sendOutside(channel, id, message);
    return async () => {
      const failure = channel.type === 'topic' ? await this.publish(channel, message) : sent;
      const now = databaseNow();
      await this.channels.update(
        channel,
        failure ? { lastFailure: failure, lastFailureAt: now } : { lastSentAt: now },
      );
      const durationMs = Math.round(performance.now() - startedMs);
      return { isSuccess: !failure, statusCode: 0, response: failure ?? 'Sent.', durationMs };
    };
  }

  @Serves(TEST_CHANNEL)
  async test(input: InputOf<typeof TEST_CHANNEL>): Promise<{ failure?: string }> {
    const id = randomUUID();
    if ('url' in input) {
      return {
        failure: await this.post(input.url, id, { event: 'test', tenant_id: input.tenantId }),
      };
    }
    const channel = await this.channels.find(input.channelId);
    const body = JSON.stringify({ event: 'test', tenant_id: channel?.tenantId });
    const complete = await this.send(input.channelId, { id, body });
    if (!complete) throw notFound('alert channel', input.channelId);
    const { isSuccess, response } = await this.db.transaction(complete);
    return isSuccess ? {} : { failure: response };
  }

  /** A topic is in the same database, and is sent its message in the transaction that records that. */
  private async sendOutside(channel: Channel, id: string, message: AlertMessage): Promise<Failure> {
    if (channel.type === 'mail') return this.mail(channel, id, message);
    if (!channel.sealedUrl) return undefined;
    return this.post(String(await this.keyring.open(channel.sealedUrl, channel.id)), id, message);
  }

  /** The response's body is not shown, since it may quote the URL. */
  private async post(url: string, id: string, message: AlertMessage): Promise<Failure> {
    const { isSuccess, statusCode, response } = await this.outbound.send({
      url,
      method: 'POST',
      body: chatBodyOf(message),
      headers: { 'webhook-id': id },
      timeoutMs: WEBHOOK_TIMEOUT_MS,
      maxResponseBytes: 1,
      followsRedirects: false,
    });
    if (isSuccess) return undefined;
    return statusCode === 0 ? response : `The webhook answered ${statusCode}.`;
  }

  /** The built-in channel's recipients are read now, so that nobody who has left gets a retry. */
  private async mail(
    { tenantId, target }: Channel,
    id: string,
    message: AlertMessage,
  ): Promise<Failure> {
    if (!this.settings.CLOUDYARD_SMTP_URL) {
      return 'This installation sends no mail, since CLOUDYARD_SMTP_URL is not set.';
    }
    const to = target ? [target] : (await this.hooks.call(ADMIN_EMAILS, tenantId)).flat();
    if (to.length === 0) return 'None of its recipients has an email address.';
    try {
      await this.mailer.send({ id, to, ...mailOf(message) });
      return undefined;
    } catch (err) {
      // The mail server's own words may name what a tenant is not to know.
      log.warn({ err }, 'an alert could not be mailed');
      return `The mail server ${err instanceof Outage ? 'is not answering' : 'refused the message'}.`;
    }
  }

  private async publish(
    { id, target, publisher }: Channel,
    message: AlertMessage,
  ): Promise<Failure> {
    if (!target || !publisher) throw new Error(`The alert channel ${id} has no topic`);
    const { event, alert } = message;
    const attributes = { event, ...(alert && { rule: alert.rule, severity: alert.severity }) };
    const request = { message: JSON.stringify(message), attributes, group_id: alert?.id };
    try {
      await onBehalfOf(publisher, `alert channel ${id}`, () =>
        this.publisher.publish(target, request),
      );
      return undefined;
    } catch (error) {
      if (error instanceof ApiError) return error.message;
      throw error;
    }
  }
}
