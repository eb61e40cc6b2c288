import { Column, Entity, Generated, Index, PrimaryColumn } from 'typeorm';
import { Retained } from '#platform';
import type { Attributes } from '../messages/message-content.js';

/**
 * The indexes are partial so that a statement which names messages by `seq` can use only the
 * primary key. A statement that was planned while the table was empty might otherwise scan a whole
 * queue along another index.
 */
@Entity('messages')
@Index(['store', 'visibleAt', 'seq'], { where: 'visible_at IS NOT NULL' })
@Index(['store', 'groupId', 'seq'], { where: 'group_id IS NOT NULL' })
export class Message {
  @PrimaryColumn('uuid') store!: string;
  /** The order of arrival. A message that moves to another queue gets a new one. */
  @PrimaryColumn('bigint') @Generated('increment') seq!: number;
  @Column('timestamptz') sentAt!: Date;
  /** When the message came into this queue. Its retention counts from this time. */
  @Column('timestamptz') enqueuedAt!: Date;
  @Column('timestamptz') visibleAt!: Date;
  @Column('timestamptz', { nullable: true }) firstReceivedAt!: Date | null;
  @Column('timestamptz', { nullable: true }) receivedAt!: Date | null;
  @Column('uuid') id!: string;
  @Column('uuid') senderId!: string;
  /** The token of the message's latest `Receipt`. */
  @Column('uuid', { nullable: true }) token!: string | null;
  /** In a dead-letter queue, the queue that the message came from. */
  @Column('uuid', { nullable: true }) sourceQueueId!: string | null;
  @Column('integer', { default: 0 }) receivedCount!: number;
  @Column('integer') bytes!: number;
  @Column('text', { nullable: true }) groupId!: string | null;
  @Column('text', { nullable: true }) deduplicationId!: string | null;
  @Column('text', { nullable: true }) traceHeader!: string | null;
  @Column('jsonb', { nullable: true }) attributes!: Attributes | null;
  @Column('text') body!: string;
  /** The address of the instance that last received the message. */
  @Column('inet', { nullable: true }) heldBy!: string | null;
}

/** A group of a FIFO queue, for as long as it has messages. */
@Entity('message_groups')
@Index(['store', 'readyAt'], { where: 'ready_at IS NOT NULL' })
export class MessageGroup {
  @PrimaryColumn('uuid') store!: string;
  @PrimaryColumn('text') groupId!: string;
  /** When the group's first message is visible, and none of its messages is in flight. */
  @Column('timestamptz') readyAt!: Date;
}

/**
 * The tallies of a `store` key add up to its number of messages and bytes, and triggers keep them.
 * Each Postgres session has a row of its own, so that no sender waits for another's commit. The
 * rows of ended sessions are merged into session 0.
 */
@Entity('message_tallies')
export class MessageTally {
  @PrimaryColumn('uuid') store!: string;
  @PrimaryColumn('integer') session!: number;
  @Column('bigint') messages!: number;
  @Column('bigint') bytes!: number;
}

/**
 * The result with which a repeated send to a FIFO queue is answered. This row outlives the message.
 */
@Entity('message_deduplications')
@Retained(0, 'expires_at')
export class MessageDeduplication {
  @PrimaryColumn('uuid') queueId!: string;
  @PrimaryColumn('text') key!: string;
  @Column('uuid') id!: string;
  @Column('bigint') seq!: number;
  @Column('timestamptz') sentAt!: Date;
  @Column('timestamptz') visibleAt!: Date;
  @Index() @Column('timestamptz') expiresAt!: Date;
}
