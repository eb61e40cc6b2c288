import { CreateDateColumn, Entity, ForeignKey, Index, PrimaryColumn } from 'typeorm';
import { Retained } from '#platform';
import { Pipeline } from '../pipeline.entity.js';
import { HISTORY_DAYS } from '../runs/run.entity.js';

/** A webhook delivery that has started a run. It has its own table, so it outlives a pruned run. */
@Entity('pipeline_deliveries')
@Retained(HISTORY_DAYS)
export class PushDelivery {
  @ForeignKey(() => Pipeline, { onDelete: 'CASCADE' }) @PrimaryColumn('uuid') pipelineId!: string;
  /** A hash of the provider and its id for the delivery, or of a body that was signed. Or else a pull request, whose last change is then `createdAt`. */
  @PrimaryColumn('text') key!: string;
  @Index() @CreateDateColumn({ type: 'timestamptz' }) createdAt!: Date;
}
