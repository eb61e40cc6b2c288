import { Column, Entity, ForeignKey, Index } from 'typeorm';
import { Owned, Retained } from '#platform';
import { workKind } from '#reconcile';
import { Queue } from './queue.entity.js';

export const REDRIVE = workKind('redrive', 'delivery', { mayGiveUp: true });
export const REDRIVE_STATUSES = ['RUNNING', 'COMPLETED', 'CANCELLED', 'FAILED'] as const;

/** Moves the messages that a dead-letter queue held when it was asked for. */
@Entity('redrives')
@ForeignKey(() => Queue, ['queueId'], ['id'], { onDelete: 'CASCADE' })
@Retained(14, 'finished_at')
export class Redrive extends Owned {
  @Index() @Column('uuid') queueId!: string;
  /** Without one, each message goes to the queue that gave it up. */
  @Column('uuid', { nullable: true }) destinationId!: string | null;
  @Column('integer', { nullable: true }) perSecond!: number | null;
  @Column('text') status!: (typeof REDRIVE_STATUSES)[number];
  @Column('text', { nullable: true }) statusReason!: string | null;
  @Column('bigint') total!: number;
  @Column('bigint', { default: 0 }) moved!: number;
  /** Those that were left for want of a queue to go to. */
  @Column('bigint', { default: 0 }) stranded!: number;
  /** The messages still to look at are after `afterSeq`, up to `lastSeq`. */
  @Column('bigint', { default: 0 }) afterSeq!: number;
  @Column('bigint') lastSeq!: number;
  @Index() @Column('timestamptz', { nullable: true }) finishedAt!: Date | null;
}
