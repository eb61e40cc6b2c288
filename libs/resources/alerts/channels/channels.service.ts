import { randomUUID } from 'node:crypto';
import { Injectable } from '@nestjs/common';
import {
  ApiError,
  assertPermitted,
  currentActor,
  Database,
  Deferred,
  invalidField,
  Keyring,
  notFound,
  pageOfList,
  Postponed,
  quote,
} from '#platform';
import type { MessageDto, Page, PageQuery } from '#platform';
import { History } from '#resources/history';
import { Outboxes, TopicsService } from '#resources/topics';
import type { Scope } from '../scope.js';
import { ChannelTests } from './channel-tests.js';
import { presentChannel } from './channel.dto.js';
import type { AlertChannelDto, CreateAlertChannelDto } from './channel.dto.js';
import { isBuiltIn } from './channel.entity.js';
import type { Channel } from './channel.entity.js';
import { ChannelsStore } from './channels.store.js';

const MAX_CHANNELS = 20;

function lookUp(channels: Channel[], given: string): Channel | undefined {
  const ref = given.trim().toLowerCase();
  return channels.find(({ id, name }) => id === ref || name.toLowerCase() === ref);
}

function assertCanAdd(channels: Channel[], name: string): void {
  if (lookUp(channels, name)) {
    const message = `Another alert channel is named ${quote(name)}. Choose a different name.`;
    throw new ApiError('CONFLICT', message, { fields: { name: 'is taken' } });
  }
  if (channels.length >= MAX_CHANNELS) {
    const message = `The limit of ${MAX_CHANNELS} alert channels is reached. Delete one to make room.`;
    throw new ApiError('RESOURCE_LIMIT_EXCEEDED', message, { limit: MAX_CHANNELS });
  }
}

@Injectable()
export class ChannelsService {
  constructor(
    private readonly db: Database,
    private readonly keyring: Keyring,
    private readonly store: ChannelsStore,
    private readonly tests: ChannelTests,
    private readonly topics: TopicsService,
    private readonly outboxes: Outboxes,
    private readonly history: History,
  ) {}

  /** A webhook is tried between two transactions, so that a slow one holds no connection. */
  async create(scope: Scope, request: CreateAlertChannelDto) {
    const { name, url, verify } = request;
    const id = randomUUID();
    const destination = await this.destinationOf(id, request);
    assertCanAdd(await this.store.of(scope), name);
    return new Postponed<AlertChannelDto>(async (keep) => {
      const failure = url && verify && (await this.tests.failureOf({ url, tenantId: scope }));
      if (failure)
        throw invalidField('url', `did not take a test message. ${failure.replace(/\.$/, '')}`);
      return this.db.transaction(async () => {
        assertCanAdd(await this.store.lock(scope), name);
        const outbox = { id: randomUUID(), tenantId: scope };
        const channel = await this.store.insert({
          id,
          tenantId: scope,
          name,
          outbox,
          ...destination,
        });
        await this.record('create', channel, { type: channel.type, target: channel.target });
        return keep(presentChannel(channel));
      });
    });
  }

  async list(scope: Scope, query: PageQuery): Promise<Page<AlertChannelDto>> {
    const page = pageOfList(await this.store.of(scope), query);
    const backlogs = await this.outboxes.backlogsOf(page.items.map(({ outbox }) => outbox.id));
    return page.map((channel) => presentChannel(channel, backlogs.get(channel.outbox.id)));
  }

  async get(scope: Scope, ref: string): Promise<AlertChannelDto> {
    const channel = lookUp(await this.store.of(scope), ref);
    if (!channel) throw notFound('alert channel', ref);
    return this.present(channel);
  }

  async setEnabled(scope: Scope, ref: string, isEnabled: boolean): Promise<AlertChannelDto> {
    const channel = await this.store.update(await this.lock(scope, ref), { isEnabled });
    await this.record('update', channel, { enabled: isEnabled });
    return this.present(channel);
  }

  async delete(scope: Scope, ref: string): Promise<void> {
    const channel = await this.lock(scope, ref);
    if (isBuiltIn(channel)) {
      const message = `The channel ${quote(channel.name)} is built in. To stop its mail, set enabled to false.`;
      throw new ApiError('CONFLICT', message);
    }
    await this.store.delete(channel);
    await this.record('delete', channel);
  }

  async test(scope: Scope, ref: string): Promise<Deferred<MessageDto>> {
    const channel = await this.lock(scope, ref);
    await this.record('test', channel);
    return new Deferred(async () => {
      const failure = await this.tests.failureOf({ channelId: channel.id });
      if (!failure) return { message: 'The channel has taken a test message.' };
      const message = `The channel ${quote(channel.name)} did not take a test message. ${failure}`;
      throw new ApiError('CONFLICT', message);
    });
  }

  async redrive(scope: Scope, ref: string): Promise<MessageDto> {
    const channel = await this.lock(scope, ref);
    const count = await this.outboxes.redrive(channel.outbox);
    await this.record('redrive', channel, { count });
    return { message: `Messages that will be tried again: ${count}.` };
  }

  private async destinationOf(
    id: string,
    { email, url, topic }: CreateAlertChannelDto,
  ): Promise<Partial<Channel>> {
    if ([email, url, topic].filter((it) => it !== undefined).length > 1) {
      throw invalidField(
        topic === undefined ? 'url' : 'topic',
        'cannot be given with another of email, url and topic',
      );
    }
    if (email) return { type: 'mail', target: email };
    if (url)
      return {
        type: 'webhook',
        target: new URL(url).origin,
        sealedUrl: this.keyring.seal(url, id),
      };
    if (!topic) throw invalidField('url', 'is required, unless email or topic is given');
    assertPermitted('notify:publish');
    const { id: target, tenantId } = await this.topics.get(topic);
    return { type: 'topic', target, publisher: { tenantId, userId: currentActor().userId } };
  }

  private async lock(scope: Scope, ref: string): Promise<Channel> {
    const channel = lookUp(await this.store.lock(scope), ref);
    if (!channel) throw notFound('alert channel', ref);
    return channel;
  }

  private async present(channel: Channel): Promise<AlertChannelDto> {
    const backlogs = await this.outboxes.backlogsOf([channel.outbox.id]);
    return presentChannel(channel, backlogs.get(channel.outbox.id));
  }

  private record(verb: string, { id, name }: Channel, details: object = {}): Promise<void> {
    return this.history.record(`alert_channel.${verb}`, { id }, { name, ...details });
  }
}
