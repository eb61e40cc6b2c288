import { CreateDateColumn, Entity, Index, PrimaryColumn } from 'typeorm';
import { Retained } from '#platform';

/**
 * Proof that a resource was deleted on purpose. Only a tombstone permits removing leftovers that
 * have its id.
 */
@Entity('tombstones')
@Retained(90)
export class Tombstone {
  @PrimaryColumn('uuid') resourceId!: string;
  @Index() @CreateDateColumn({ type: 'timestamptz' }) createdAt!: Date;
}
