import { Body, Controller, Header, Param, Query } from '@nestjs/common';
import { ApiTags } from '@nestjs/swagger';
import { CommandGroup, MessageDto, PageQuery, Route } from '#platform';
import { DeliveriesService } from './deliveries.service.js';
import {
  DeliveriesQuery,
  DeliveryDto,
  OpenDeliveryDto,
  presentContent,
  presentDelivery,
  RedrivenDto,
} from './delivery.dto.js';
import {
  NewSubscriptionDto,
  presentSubscription,
  SubscribeDto,
  SubscriptionDto,
} from './subscription.dto.js';
import { SubscriptionsService } from './subscriptions.service.js';
import { presentDeletion } from './topic.dto.js';

@ApiTags('Topics')
@CommandGroup('subscription', { about: "A topic's queues, webhooks and functions" })
@Controller()
export class SubscriptionsController {
  constructor(
    private readonly subscriptions: SubscriptionsService,
    private readonly deliveries: DeliveriesService,
  ) {}

  @Route('POST /notify/topics/:id/subscriptions', {
    id: 'Subscriptions_create',
    summary: 'Subscribe a queue or a webhook',
    description: 'Naming a queue, as the endpoint or for dead letters, also needs `queue:write`.',
    access: 'notify:create',
    status: 201,
    returns: NewSubscriptionDto,
  })
  @Header('Cache-Control', 'no-store')
  async create(@Param('id') topicRef: string, @Body() request: SubscribeDto) {
    const { subscription, secret } = await this.subscriptions.create(topicRef, request);
    return { ...presentSubscription(subscription), signing_secret: secret };
  }

  @Route('GET /notify/topics/:id/subscriptions', {
    id: 'Subscriptions_list',
    summary: "List a topic's subscriptions",
    access: 'notify:read',
    returns: [SubscriptionDto],
  })
  async list(@Param('id') topicRef: string, @Query() query: PageQuery) {
    return (await this.subscriptions.list(topicRef, query)).map(presentSubscription);
  }

  @Route('GET /notify/subscriptions/:id', {
    id: 'Subscriptions_get',
    summary: 'Read a subscription',
    access: 'notify:read',
    returns: SubscriptionDto,
  })
  async get(@Param('id') id: string) {
    return presentSubscription(await this.subscriptions.get(id));
  }

  @Route('DELETE /notify/subscriptions/:id', {
    id: 'Subscriptions_delete',
    isDestructive: true,
    summary: 'Delete a subscription, with its undelivered messages',
    access: 'notify:delete',
    returns: MessageDto,
  })
  async delete(@Param('id') id: string) {
    return presentDeletion('subscription', await this.subscriptions.delete(id));
  }

  @Route('GET /notify/subscriptions/:id/deliveries', {
    id: 'Subscriptions_listDeliveries',
    summary: "List a subscription's deliveries, newest first",
    description: 'A message that a queue accepted at once has no delivery, and is not listed.',
    access: 'notify:read',
    returns: [DeliveryDto],
  })
  async listDeliveries(@Param('id') id: string, @Query() query: DeliveriesQuery) {
    return (await this.deliveries.list(id, query)).map(presentDelivery);
  }

  @Route('POST /notify/subscriptions/:id/redrive', {
    id: 'Subscriptions_redrive',
    summary: "Try a subscription's failed deliveries again",
    access: 'notify:publish',
    returns: RedrivenDto,
  })
  async redrive(@Param('id') id: string): Promise<RedrivenDto> {
    const count = await this.deliveries.redrive(id);
    return { message: `Failed deliveries that will be tried again: ${count}.`, count };
  }

  @Route('GET /notify/deliveries/:id', {
    id: 'Subscriptions_getDelivery',
    summary: 'Read a delivery, with its message if that is undelivered',
    access: 'notify:read',
    returns: OpenDeliveryDto,
  })
  async getDelivery(@Param('id') id: string): Promise<OpenDeliveryDto> {
    const { delivery, message } = await this.deliveries.get(id);
    return { ...presentDelivery(delivery), ...(message && presentContent(message)) };
  }
}
