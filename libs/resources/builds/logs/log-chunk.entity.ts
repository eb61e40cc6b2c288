import { Column, Entity, ForeignKey, Generated, PrimaryColumn } from 'typeorm';
import { Build } from '../build.entity.js';

/** A piece of a build's output, with secrets already masked. A chunk is deleted with its build. */
@Entity('build_logs')
export class BuildLogChunk {
  @ForeignKey(() => Build, { onDelete: 'CASCADE' }) @PrimaryColumn('uuid') buildId!: string;
  @PrimaryColumn('bigint') @Generated('increment') position!: number;
  @Column('text') content!: string;
}
