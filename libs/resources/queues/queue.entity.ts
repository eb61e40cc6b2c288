import { Column, Entity, ForeignKey, Index } from 'typeorm';
import { BlocksTenantDeletion, Owned, UniqueName } from '#platform';

export const DEDUPLICATION_SCOPES = ['queue', 'group'] as const;

/** The settings that a user chooses for a queue, and may change. */
export interface QueueSettings {
  visibilitySeconds: number;
  retentionSeconds: number;
  maxMessageBytes: number;
  delaySeconds: number;
  waitSeconds: number;
  isContentDeduplicated: boolean;
  deduplicationScope: (typeof DEDUPLICATION_SCOPES)[number];
  deadLetterQueueId: string | null;
  /** Applies only while there is a dead-letter queue. */
  maxReceiveCount: number;
}

@Entity('queues')
@BlocksTenantDeletion('queue')
@UniqueName('queues')
@ForeignKey(() => Queue, ['deadLetterQueueId'], ['id'], { onDelete: 'SET NULL' })
export class Queue extends Owned implements QueueSettings {
  @Column('text') name!: string;
  /**
   * The key under which the queue's messages are stored. A purge gives the queue a new key, and a
   * worker then deletes the messages under the old one.
   */
  @Column('uuid', { unique: true }) store!: string;
  @Column('boolean') isFifo!: boolean;
  @Column('integer') visibilitySeconds!: number;
  @Column('integer') retentionSeconds!: number;
  @Column('integer') maxMessageBytes!: number;
  @Column('integer') delaySeconds!: number;
  @Column('integer') waitSeconds!: number;
  @Column('boolean') isContentDeduplicated!: boolean;
  @Column('text') deduplicationScope!: QueueSettings['deduplicationScope'];
  @Index() @Column('uuid', { nullable: true }) deadLetterQueueId!: string | null;
  @Column('integer') maxReceiveCount!: number;
  @Column('jsonb') tags!: Record<string, string>;
}

export const arnOf = ({ tenantId, id }: Pick<Queue, 'tenantId' | 'id'>): string =>
  `arn:cloudyard:queue:local:${tenantId}:queue/${id}`;
