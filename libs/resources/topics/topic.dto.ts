import {
  EXAMPLE_ID,
  EXAMPLE_TIME,
  Field,
  MessageDto,
  Name,
  Out,
  OwnedDto,
  presentOwned,
  Text,
} from '#platform';
import { AttributesField, characterFault, MAX_MESSAGE_BYTES } from '#resources/queues';
import type { AttributesDto } from '#resources/queues';
import type { Topic } from './topic.entity.js';

const arnOf = ({ tenantId, id }: Pick<Topic, 'tenantId' | 'id'>) =>
  `arn:cloudyard:notify:local:${tenantId}:topic/${id}`;

export class CreateTopicDto {
  @Name('Unique in the tenant.', 'orders', { max: 128 }) name!: string;
}

export class PublishDto {
  @Field('Each subscription gets it as the body, exactly as sent.', '{"order": 17}', {
    schema: { type: 'string', minLength: 1, maxLength: MAX_MESSAGE_BYTES },
    fault: (value) =>
      typeof value === 'string'
        ? characterFault(value)
        : 'must be a string. To send JSON, put it in one',
  })
  message!: string;
  @AttributesField() attributes!: AttributesDto;
  @Text("The message's group in a FIFO queue. By default, the topic's id.", 'customer-7', {
    max: 128,
    pattern: { test: /^[!-~]+$/, means: 'visible ASCII characters' },
    optional: true,
  })
  group_id?: string;
}

export class TopicDto extends OwnedDto {
  @Out('Unique in the tenant.', 'orders') name!: string;
  @Out('Its resource name.', arnOf({ tenantId: EXAMPLE_ID, id: EXAMPLE_ID })) arn!: string;
  @Out('When it last changed.', EXAMPLE_TIME) updated_at!: Date;
}

export class PublishedDto extends MessageDto {
  @Out("The message's id, which a webhook gets as `webhook-id`.", EXAMPLE_ID) message_id!: string;
  @Out('How many subscriptions have a filter that the message matches.', 2) matched!: number;
  @Out('How many of those could not accept it. Their deliveries say why.', 0) failed!: number;
}

export const presentTopic = (topic: Topic): TopicDto =>
  presentOwned(topic, {
    name: topic.name,
    arn: arnOf(topic),
    updated_at: topic.updatedAt,
  });

export function presentDeletion(noun: string, dropped: number): MessageDto {
  const loss = dropped > 0 ? ` Undelivered messages dropped: ${dropped}.` : '';
  return { message: `The ${noun} is deleted.${loss}` };
}
