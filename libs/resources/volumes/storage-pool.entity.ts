import { Column, Entity, ForeignKey, PrimaryColumn } from 'typeorm';
import { workKind } from '#reconcile';

export const STORAGE = workKind('storage', 'maintenance', {
  mayGiveUp: false,
  isOnEveryHost: true,
});

/** The disk of a host that volumes are made on, as last surveyed. */
@Entity('storage_pools')
export class StoragePool {
  @ForeignKey('hosts', { onDelete: 'CASCADE' }) @PrimaryColumn('uuid') hostId!: string;
  /**
   * What the sizes of the host's volumes may add up to: the free space, plus the space that they
   * occupy.
   */
  @Column('bigint') capacityBytes!: number;
  /** Whether a test of an encrypted disk worked. Null until there has been a test. */
  @Column('boolean', { nullable: true }) canEncrypt!: boolean | null;
}
