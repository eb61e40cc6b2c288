import { Column, Entity, ForeignKey, PrimaryColumn } from 'typeorm';
import { Resealed } from '#platform';
import { User } from '../users/user.entity.js';

/** A user's TOTP secret and recovery codes. It is changed only under the user's lock. */
@Entity('second_factors')
@Resealed('sealed_secret')
export class SecondFactor {
  /** The user's id. */
  @ForeignKey(() => User, { onDelete: 'CASCADE' }) @PrimaryColumn('uuid') id!: string;
  @Column('bytea') sealedSecret!: Buffer;
  /** Logins need a code only once the user has shown that their authenticator has the secret. */
  @Column('boolean') isConfirmed!: boolean;
  /** The time step of the last code that was accepted. No code up to that one works again. */
  @Column('integer') lastStep!: number;
  /** Of the codes that have not been used. */
  @Column('text', { array: true }) recoveryHashes!: string[];
  /** Counted apart from wrong passwords, so that neither a right password nor a reset clears it. */
  @Column('integer') failures!: number;
  @Column('timestamptz', { nullable: true }) lockedUntil!: Date | null;
}
