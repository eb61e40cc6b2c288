import { Column, Entity, ForeignKey, Index } from 'typeorm';
import { Owned, Retained } from '#platform';
import type { InvocationSource } from '#platform';
import type { Receipt } from '#resources/queues';
import { CloudFunction } from '../function.entity.js';

export const INVOCATION_STATUSES = ['PENDING', 'RUNNING', 'SUCCESS', 'FAILED', 'REJECTED'] as const;
/** The `statusCode` of an invocation whose process was not seen to end. */
export const NO_EXIT_CODE = -1;

export const endedTopic = (invocationId: string): string => `invocation:${invocationId}`;

/** The receipt of the queue message that an invocation keeps hidden until it ends. */
export interface QueueReceipt extends Receipt {
  queueId: string;
}

@Entity('function_invocations')
@Retained(7, 'ended_at')
@Index(['functionId', 'position'])
@Index(['functionId', 'startBy', 'position'], { where: 'ended_at IS NULL' })
@Index(['containerId'], { unique: true, where: 'container_id IS NOT NULL' })
export class Invocation extends Owned {
  @ForeignKey(() => CloudFunction) @Column('uuid') functionId!: string;
  @Column('text') status!: (typeof INVOCATION_STATUSES)[number];
  @Column('text', { default: '' }) statusReason!: string;
  @Column('text') source!: InvocationSource['type'] | 'api';
  /** The trigger, subscription or cron job that caused the invocation. */
  @Column('uuid', { nullable: true }) sourceId!: string | null;
  /** `payload` and `details` are cleared when the invocation ends. */
  @Column('bytea', { nullable: true, select: false }) payload!: Buffer | null;
  @Column('jsonb', { nullable: true, select: false }) details!: object | null;
  @Column('jsonb', { nullable: true }) queueReceipt!: QueueReceipt | null;
  /** The deadline for starting. Only a synchronous invocation has one. */
  @Column('timestamptz', { nullable: true }) startBy!: Date | null;
  /** Set while the invocation runs. */
  @Column('uuid', { nullable: true }) containerId!: string | null;
  @Column('integer', { default: 0 }) timeoutSeconds!: number;
  @Column('integer', { default: 0 }) attempts!: number;
  @Column('boolean', { default: false }) isCold!: boolean;
  @Column('timestamptz', { nullable: true }) startedAt!: Date | null;
  @Index() @Column('timestamptz', { nullable: true }) endedAt!: Date | null;
  @Column('integer', { default: 0 }) durationMs!: number;
  @Column('integer', { default: 0 }) statusCode!: number;
  @Column('text', { default: '' }) logs!: string;
  /** JSON, as text because `jsonb` cannot hold every string. */
  @Column('text', { nullable: true, select: false }) result!: string | null;
}
