import { Column, Entity, ForeignKey, Index, PrimaryColumn, Unique } from 'typeorm';
import { Listed, Retained } from '#platform';
import { User } from '../users/user.entity.js';

/** Says which user an account at an OpenID provider is. Nothing else does, not even an email address. */
@Entity('sso_links')
@Unique(['issuer', 'subject'])
@Index(['userId', 'position'])
export class SsoLink extends Listed {
  @ForeignKey(() => User, { onDelete: 'CASCADE' }) @Column('uuid') userId!: string;
  @Column('text') issuer!: string;
  @Column('text') subject!: string;
}

/** A sign-in that has been started. Finishing it deletes the row, whatever the outcome. */
@Entity('sso_attempts')
@Retained(0, 'expires_at')
export class SsoAttempt {
  /** A digest of the secret that its client holds. */
  @PrimaryColumn('text') state!: string;
  @Column('text') redirectUri!: string;
  /** Where the command listens on its own machine. Null for the console. */
  @Column('integer', { nullable: true }) port!: number | null;
  /** Set if a user who is signed in has started it, to link their account. */
  @Column('uuid', { nullable: true }) userId!: string | null;
  @Index() @Column('timestamptz') expiresAt!: Date;
}
