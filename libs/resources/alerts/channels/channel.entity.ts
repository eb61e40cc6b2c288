import { Column, Entity } from 'typeorm';
import { Resealed } from '#platform';
import type { Actor } from '#platform';
import type { RpcMethod } from '#reconcile';
import type { Outbox } from '#resources/topics';
import { Scoped } from '../scope.js';

export const CHANNEL_TYPES = ['mail', 'webhook', 'topic'] as const;

/** Where alerts are sent. Each scope has one that is built in, whose row is made at its first use. */
@Entity('alert_channels')
@Resealed('sealed_url')
export class Channel extends Scoped {
  @Column('text') name!: string;
  @Column('text') type!: (typeof CHANNEL_TYPES)[number];
  /** An email address, a topic's id, or only the origin of a webhook's URL. Null if it is built in. */
  @Column('text', { nullable: true }) target!: string | null;
  @Column('bytea', { nullable: true }) sealedUrl!: Buffer | null;
  @Column('boolean', { default: true }) isEnabled!: boolean;
  /** Who made a topic's channel, and in which tenant. */
  @Column('jsonb', { nullable: true }) publisher!: Pick<Actor, 'tenantId' | 'userId'> | null;
  /** It holds the channel's messages. */
  @Column('jsonb') outbox!: Outbox;

  @Column('timestamptz', { nullable: true }) lastSentAt!: Date | null;
  @Column('timestamptz', { nullable: true }) lastFailureAt!: Date | null;
  @Column('text', { nullable: true }) lastFailure!: string | null;
}

export const isBuiltIn = ({ target }: Channel): boolean => target === null;

/** Sends a test message to a channel, or to the URL of one that is to be made. */
export const TEST_CHANNEL: RpcMethod<
  { channelId: string } | { url: string; tenantId: string | null },
  { failure?: string }
> = { name: 'alert-channel.test', perTenant: 5 };
