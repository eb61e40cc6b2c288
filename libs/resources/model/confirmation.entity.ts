import { Column, Entity, PrimaryColumn, VirtualColumn } from 'typeorm';
import { DeletedWith } from '#platform';

/**
 * When the leader last polled a resource and found it as its row says. Most kinds need none, since
 * their host's heartbeat vouches for them. It is for readings whose age matters to the second.
 */
@Entity('confirmations')
@DeletedWith('resourceId')
export class Confirmation {
  @PrimaryColumn('uuid') resourceId!: string;
  @Column('timestamptz') confirmedAt!: Date;
  /** The counter that was read, such as a position in a log, so that no other value is confirmed. */
  @Column('bigint') counter!: number;
}

/** Reads when a row's `counterColumn` was last confirmed, in the same statement as the row. */
export const ConfirmedAtColumn = (counterColumn: string): PropertyDecorator =>
  VirtualColumn('timestamptz', {
    query: (alias) => `SELECT confirmed_at FROM confirmations
      WHERE resource_id = ${alias}.id AND counter = ${alias}.${counterColumn}`,
  });
