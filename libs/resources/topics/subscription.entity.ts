import { Column, Entity, ForeignKey, Index } from 'typeorm';
import { Owned, Resealed, Resource } from '#platform';
import { workKind } from '#reconcile';
import type { FilterPolicy } from './filter-policy.js';
import { Topic } from './topic.entity.js';

export const SUBSCRIPTION = workKind('subscription', 'delivery', { mayGiveUp: false });

export const PROTOCOLS = ['queue', 'webhook', 'function'] as const;

/**
 * A subscription outlives the queues that it names, so that the messages they miss are recorded.
 */
@Entity('subscriptions')
@Resealed('sealed_secret')
@Resource({ type: 'subscription', permission: 'notify:read', goesWithTenant: true })
export class Subscription extends Owned {
  @Index()
  @ForeignKey(() => Topic, { onDelete: 'CASCADE' })
  @Column('uuid', { nullable: true })
  topicId!: string | null;
  /** An `outbox` has no topic, and the API does not show it. */
  @Column('text') protocol!: (typeof PROTOCOLS)[number] | 'outbox';
  /** A queue's or a function's id, or a URL. For an outbox, the id of its owner. */
  @Column('text') endpoint!: string;
  @Column('jsonb') filterPolicy!: FilterPolicy;
  @Column('integer') maxAttempts!: number;
  @Column('uuid', { nullable: true }) deadLetterQueueId!: string | null;
  /** The secret that a webhook's requests are signed with. */
  @Column('bytea', { nullable: true }) sealedSecret!: Buffer | null;
}

export function topicIdOf({ id, topicId }: Subscription): string {
  if (topicId === null) throw new Error(`The subscription ${id} is an outbox, and has no topic`);
  return topicId;
}
