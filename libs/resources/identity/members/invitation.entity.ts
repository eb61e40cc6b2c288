import { Column, Entity, ForeignKey, Index } from 'typeorm';
import { Owned, Retained } from '#platform';
import { Role } from '../roles/role.entity.js';

@Entity('invitations')
@Retained(0, 'expires_at')
export class Invitation extends Owned {
  @Index() @Column('text') email!: string;
  @Index() @ForeignKey(() => Role, { onDelete: 'CASCADE' }) @Column('uuid') roleId!: string;
  @Column('text', { unique: true }) tokenHash!: string;
  @Index() @Column('timestamptz') expiresAt!: Date;
}
