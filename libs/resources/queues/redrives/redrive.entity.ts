import { Column, Entity, ForeignKey, Index } from 'typeorm';
import { Owned, Retained } from '#platform';
import { workKind } from '#reconcile';
import { Queue } from '../queue.entity.js';

export const REDRIVE = workKind('redrive', 'delivery', { mayGiveUp: true });
export const REDRIVE_STATUSES = ['RUNNING', 'COMPLETED', 'CANCELLED', 'FAILED'] as const;

/** Moves the messages that a dead-letter queue held when the redrive was requested. */
@Entity('redrives')
@ForeignKey(() => Queue, ['queueId'], ['id'], { onDelete: 'CASCADE' })
@Retained(14, 'finished_at')
export class Redrive extends Owned {
  @Index() @Column('uuid') queueId!: string;
  /** Without a destination, each message goes back to the queue that it came from. */
  @Column('uuid', { nullable: true }) destinationId!: string | null;
  @Column('integer', { nullable: true }) perSecond!: number | null;
  @Column('text') status!: (typeof REDRIVE_STATUSES)[number];
  @Column('text', { nullable: true }) statusReason!: string | null;
  @Column('bigint') total!: number;
  @Column('bigint', { default: 0 }) moved!: number;
  /** How many messages were left behind because they have no queue to go to. */
  @Column('bigint', { default: 0 }) unroutable!: number;
  /** The messages still to look at are after `afterSeq`, up to `lastSeq`. */
  @Column('bigint', { default: 0 }) afterSeq!: number;
  @Column('bigint') lastSeq!: number;
  @Index() @Column('timestamptz', { nullable: true }) finishedAt!: Date | null;
}
