import { Column, Entity, ForeignKey, Index } from 'typeorm';
import { Owned, Resealed, Retained } from '#platform';
import { User } from '../users/user.entity.js';

/** A key acts as its user, by default in the tenant that it was made in. Revoking deletes it. */
@Entity('api_keys')
@Index(['userId', 'position'])
@ForeignKey(() => User, ['userId'], ['id'])
@Retained(30, 'expires_at')
@Resealed('sealed_secret')
export class ApiKey extends Owned {
  @Column('text') name!: string;
  @Column('text') origin!: 'request' | 'login' | 'settings' | 'access';
  /** Null for an access key, which has `accessKeyId` and `sealedSecret` instead. */
  @Column('text', { unique: true, nullable: true }) hash!: string | null;
  @Column('text', { unique: true, nullable: true }) accessKeyId!: string | null;
  @Column('bytea', { nullable: true }) sealedSecret!: Buffer | null;
  /** Exact to the minute. */
  @Column('timestamptz', { nullable: true }) lastUsedAt!: Date | null;
  @Index() @Column('timestamptz', { nullable: true }) expiresAt!: Date | null;
}
