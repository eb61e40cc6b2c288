import { Column, Entity, ForeignKey, Index } from 'typeorm';
import { Listed } from '#platform';
import { PipelineRun } from '../runs/run.entity.js';

/** A piece of a step's output, with secrets already masked. A chunk is deleted with its run. */
@Entity('pipeline_logs')
@Index(['runId', 'position'])
export class LogChunk extends Listed {
  @ForeignKey(() => PipelineRun, { onDelete: 'CASCADE' }) @Column('uuid') runId!: string;
  @Column('uuid') stepId!: string;
  @Column('text') content!: string;
}
