import { Column, Entity, ForeignKey, Index, PrimaryColumn } from 'typeorm';
import { DeletedWith } from '#platform';
import { ReplicaSet } from '../replica-set.entity.js';

/** A login that a resource was given. The login keeps working until that resource is gone. */
@Entity('lent_logins')
@Index(['setId', 'loginVersion'])
@DeletedWith('borrowerId')
export class LentLogin {
  @PrimaryColumn('uuid') borrowerId!: string;
  @ForeignKey(() => ReplicaSet, { onDelete: 'CASCADE' }) @PrimaryColumn('uuid') setId!: string;
  @Column('integer') loginVersion!: number;
}
