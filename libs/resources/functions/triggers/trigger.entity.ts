import { Column, Entity, ForeignKey, Index } from 'typeorm';
import { Owned } from '#platform';
import { workKind } from '#reconcile';
import { CloudFunction } from '../function.entity.js';

export const TRIGGER = workKind('function-trigger', 'function', { mayGiveUp: false });

/**
 * Invokes a function with a queue's messages. If the queue is deleted, the trigger stays and says
 * so.
 */
@Entity('function_triggers')
@Index(['functionId', 'queueId'], { unique: true })
export class Trigger extends Owned {
  @ForeignKey(() => CloudFunction, { onDelete: 'CASCADE' }) @Column('uuid') functionId!: string;
  @Column('uuid') queueId!: string;
  @Column('integer') maxInFlight!: number;
  @Column('text', { nullable: true }) statusReason!: string | null;
}
