import { Column, Entity, PrimaryColumn } from 'typeorm';

/** A single row: the latest term. The advisory lock shows whether its holder still leads. */
@Entity('leader_term')
export class LeaderTerm {
  @PrimaryColumn('bigint') term!: number;
  @Column('text', { nullable: true }) holder!: string | null;
  /** The Postgres session that took the lock. */
  @Column('integer', { nullable: true }) sessionPid!: number | null;
  @Column('timestamptz', { nullable: true }) electedAt!: Date | null;
  @Column('boolean', { default: false }) askedToResign!: boolean;
}
