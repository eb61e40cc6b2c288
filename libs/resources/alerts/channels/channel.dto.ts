import { Email, EXAMPLE_ID, EXAMPLE_TIME, Flag, Name, Out, OutboundUrl, Ref } from '#platform';
import { CHANNEL_TYPES, isBuiltIn } from './channel.entity.js';
import type { Channel } from './channel.entity.js';

const optional = { optional: true };

export class CreateAlertChannelDto {
  @Name('Unique among the channels.', 'on-call') name!: string;
  @Email('Alerts are mailed to this address. Give one of `email`, `url` and `topic`.', optional)
  email?: string;
  @OutboundUrl(
    'A Slack-style webhook. The URL is kept secret.',
    'https://chat.example.com/hooks/4f1c',
    optional,
  )
  url?: string;
  @Ref('Alerts are published to this topic, as JSON.', 'alerts', optional) topic?: string;
  @Flag('A webhook is sent a test message, and is refused if it does not take it.', {
    default: true,
  })
  verify!: boolean;
}

export class UpdateAlertChannelDto {
  @Flag('Whether new messages go to the channel.') enabled!: boolean;
}

export class AlertChannelDto {
  @Out('Its id.', EXAMPLE_ID) id!: string;
  @Out('Its name.', 'on-call') name!: string;
  @Out('How it sends.', 'webhook', { enum: CHANNEL_TYPES }) type!: string;
  @Out(
    "An email address, a topic's id, or a webhook's origin. The built-in channel has none.",
    'https://chat.example.com',
    optional,
  )
  target?: string;
  @Out("It mails the tenant's owner and admins, or the operators.", false) built_in!: boolean;
  @Out('Whether new messages go to it.', true) enabled!: boolean;
  @Out('How many messages wait for another attempt.', 0) pending_count!: number;
  @Out('How many messages have been given up, and can be redriven.', 0) failed_count!: number;
  @Out('When it last took a message.', EXAMPLE_TIME, optional) last_sent_at?: Date;
  @Out('When an attempt last failed.', EXAMPLE_TIME, optional) last_failure_at?: Date;
  @Out('Why that attempt failed.', 'The webhook answered 404.', optional) last_failure?: string;
}

export const presentChannel = (
  channel: Channel,
  { pending, failed } = { pending: 0, failed: 0 },
): AlertChannelDto => ({
  id: channel.id,
  name: channel.name,
  type: channel.type,
  target: channel.target ?? undefined,
  built_in: isBuiltIn(channel),
  enabled: channel.isEnabled,
  pending_count: pending,
  failed_count: failed,
  last_sent_at: channel.lastSentAt ?? undefined,
  last_failure_at: channel.lastFailureAt ?? undefined,
  last_failure: channel.lastFailure ?? undefined,
});
