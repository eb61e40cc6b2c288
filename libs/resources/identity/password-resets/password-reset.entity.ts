import { Column, Entity, ForeignKey, Index } from 'typeorm';
import { Listed, Resealed, Retained } from '#platform';
import { workKind } from '#reconcile';
import { User } from '../users/user.entity.js';

export const RESET_MAIL = workKind('reset-mail', 'delivery', { mayGiveUp: true });

@Entity('password_resets')
@Retained(1, 'expires_at')
@Resealed('sealed_token')
export class PasswordReset extends Listed {
  @Index() @ForeignKey(() => User) @Column('uuid') userId!: string;
  @Column('text', { unique: true }) tokenHash!: string;
  /** Kept only until the token has been mailed. */
  @Column('bytea', { nullable: true }) sealedToken!: Buffer | null;
  @Index() @Column('timestamptz') expiresAt!: Date;
}
