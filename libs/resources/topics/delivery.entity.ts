import { Column, CreateDateColumn, Entity, ForeignKey, Index, PrimaryColumn } from 'typeorm';
import { Owned, Retained } from '#platform';
import type { Attributes } from '#resources/queues';
import { Subscription } from './subscription.entity.js';

export const DELIVERY_STATUSES = ['PENDING', 'DELIVERED', 'DEAD_LETTERED', 'FAILED'] as const;

/** The message of such a delivery may exist nowhere else, and so must be kept. */
const IS_UNDELIVERED = `status IN ('PENDING', 'FAILED')`;

export interface Attempt {
  at: string;
  statusCode: number;
  response: string;
  durationMs: number;
}

/** A published message. It is stored once for all its deliveries, for as long as one needs it. */
@Entity('topic_messages')
@Retained(
  0,
  'created_at',
  `EXISTS (SELECT FROM deliveries WHERE message_id = topic_messages.id AND ${IS_UNDELIVERED})`,
)
export class TopicMessage {
  @PrimaryColumn('uuid') id!: string;
  @Index() @CreateDateColumn({ type: 'timestamptz' }) createdAt!: Date;
  @Column('uuid') senderId!: string;
  @Column('text', { nullable: true }) groupId!: string | null;
  @Column('integer') bytes!: number;
  @Column('jsonb') attributes!: Attributes;
  @Column('text') body!: string;
}

export type Publication = Omit<TopicMessage, 'createdAt'>;

/** One message on its way to one subscription. A queue that accepts it at once gets no such row. */
@Entity('deliveries')
@Retained(14, 'finished_at')
@Index(['subscriptionId', 'position'])
@Index(['subscriptionId', 'status', 'position'], { where: `status <> 'DELIVERED'` })
@Index(['subscriptionId', 'nextAttemptAt'], { where: 'next_attempt_at IS NOT NULL' })
@Index(['messageId'], { where: IS_UNDELIVERED })
export class Delivery extends Owned {
  @ForeignKey(() => Subscription, { onDelete: 'CASCADE' }) @Column('uuid') subscriptionId!: string;
  @Column('uuid') messageId!: string;
  @Column('text', { default: 'PENDING' }) status!: (typeof DELIVERY_STATUSES)[number];
  @Column('text', { nullable: true }) statusReason!: string | null;
  /** Counted since the publish, or since the last redrive. */
  @Column('integer', { default: 0 }) attempts!: number;
  @Column('jsonb', { default: [] }) attemptLog!: Attempt[];
  /** Set only while the status is `PENDING`. */
  @Column('timestamptz', { nullable: true }) nextAttemptAt!: Date | null;
  @Index() @Column('timestamptz', { nullable: true }) finishedAt!: Date | null;
}
