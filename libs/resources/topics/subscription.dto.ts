import {
  EXAMPLE_ID,
  EXAMPLE_TIME,
  Field,
  Int,
  isRecord,
  MAX_URL_LENGTH,
  OneOf,
  Out,
  OwnedDto,
  presentOwned,
  Ref,
  Text,
  withoutPassword,
} from '#platform';
import { mapValues } from '#resources/queues';
import { policyFault } from './filter-policy.js';
import type { FilterPolicy } from './filter-policy.js';
import { PROTOCOLS, topicIdOf } from './subscription.entity.js';
import type { Subscription } from './subscription.entity.js';

const EXAMPLE_POLICY = { region: ['eu', { prefix: 'us-' }] };

const optional = { optional: true };

export class SubscribeDto {
  @OneOf('The kind of `endpoint`.', PROTOCOLS) protocol!: (typeof PROTOCOLS)[number];
  @Text("A queue's or a function's id or name, or a webhook's URL.", 'jobs', {
    max: MAX_URL_LENGTH,
  })
  endpoint!: string;
  @Field(
    'For each attribute, a list of conditions of which one must hold, as in SNS.',
    EXAMPLE_POLICY,
    {
      default: {},
      schema: {
        type: 'object',
        selfRequired: false,
        required: undefined,
        additionalProperties: true,
      },
      // A lone condition is a list of one.
      tidy: (given) =>
        isRecord(given)
          ? mapValues(given, (conditions) =>
              Array.isArray(conditions) ? (conditions as unknown) : [conditions],
            )
          : given,
      fault: policyFault,
    },
  )
  filter_policy!: FilterPolicy;
  @Int('How often a webhook is tried with one message.', 20, { min: 1, max: 50, default: 20 })
  max_attempts!: number;
  @Ref('The queue that gets the messages that cannot be delivered.', '', optional)
  dead_letter_queue_id?: string;
}

export class SubscriptionDto extends OwnedDto {
  @Out('Its topic.', EXAMPLE_ID) topic_id!: string;
  @Out('The kind of `endpoint`.', 'webhook', { enum: PROTOCOLS }) protocol!: string;
  @Out(
    "A queue's or a function's id, or a webhook's URL. A password is shown as `***`.",
    'https://shop.example.com/hook',
  )
  endpoint!: string;
  @Out('Which messages it gets. An empty policy matches all.', EXAMPLE_POLICY, { freeform: true })
  filter_policy!: FilterPolicy;
  @Out('How often a webhook is tried with one message.', 20, optional) max_attempts?: number;
  @Out('The queue that gets the messages that cannot be delivered.', EXAMPLE_ID, optional)
  dead_letter_queue_id?: string;
  @Out('When it last changed.', EXAMPLE_TIME) updated_at!: Date;
}

export class NewSubscriptionDto extends SubscriptionDto {
  @Out(
    "The secret that a webhook's requests are signed with. It is shown only now.",
    'whsec_…',
    optional,
  )
  signing_secret?: string;
}

export function presentSubscription(subscription: Subscription): SubscriptionDto {
  const { protocol, endpoint } = subscription;
  const isWebhook = protocol === 'webhook';
  return presentOwned(subscription, {
    topic_id: topicIdOf(subscription),
    protocol,
    endpoint: isWebhook ? withoutPassword(endpoint) : endpoint,
    filter_policy: subscription.filterPolicy,
    max_attempts: isWebhook ? subscription.maxAttempts : undefined,
    dead_letter_queue_id: subscription.deadLetterQueueId ?? undefined,
    updated_at: subscription.updatedAt,
  });
}
