import { Column, Entity, PrimaryColumn } from 'typeorm';
import { DeletedWith } from '../database/resource.entity.js';
import { Resealed } from './resealed.js';

export interface KeyOwner {
  id: string;
  tenantId: string;
}

export const encryptionContextOf = ({ id, tenantId }: KeyOwner): string =>
  `data key ${tenantId} ${id}`;

/** A row's data key, wrapped either by the keyring or by a Transit key. It goes with that row. */
@Entity('data_keys')
@DeletedWith('id')
@Resealed('sealed', `'data key ' || tenant_id || ' ' || id`)
export class WrappedKey {
  /** The id of the row that owns the key. */
  @PrimaryColumn('uuid') id!: string;
  @Column('uuid') tenantId!: string;
  @Column('bytea', { nullable: true }) sealed!: Buffer | null;
  @Column('text', { nullable: true }) transitKey!: string | null;
  @Column('text', { nullable: true }) transitCiphertext!: string | null;
}
