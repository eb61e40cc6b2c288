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
  /** What the sizes of all its volumes may add up to: what is free, and what they have taken. */
  @Column('bigint') roomBytes!: number;
  /** Whether a trial of an encrypted disk worked. Null until there has been one. */
  @Column('boolean', { nullable: true }) canEncrypt!: boolean | null;
}
