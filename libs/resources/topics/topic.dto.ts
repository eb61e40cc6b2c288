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
  @Text("Its group in a FIFO queue. By default, the topic's id.", 'customer-7', {
    max: 128,
    pattern: { test: /^[!-~]+$/, means: 'visible ASCII characters' },
    optional: true,
  })
  group_id?: string;
}

export class TopicDto extends OwnedDto {
  @Out('Unique in the tenant.', 'orders') name!: string;
  @Out('Its full name.', arnOf({ tenantId: EXAMPLE_ID, id: EXAMPLE_ID })) arn!: string;
  @Out('When it last changed.', EXAMPLE_TIME) updated_at!: Date;
}

export class PublishedDto extends MessageDto {
  @Out('A webhook gets it as `webhook-id`.', EXAMPLE_ID) message_id!: string;
  @Out('How many subscriptions it is for, by their filters.', 2) matched!: number;
  @Out('How many of those could not take it. Their delivery logs say why.', 0) failed!: number;
}

export const presentTopic = (topic: Topic): TopicDto =>
  presentOwned(topic, {
    name: topic.name,
    arn: arnOf(topic),
    updated_at: topic.updatedAt,
  });

export const presentDeletion = (noun: string, dropped: number): MessageDto => ({
  message: `The ${noun} is deleted.${dropped > 0 ? ` Undelivered messages dropped: ${dropped}.` : ''}`,
});
