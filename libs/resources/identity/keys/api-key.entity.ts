import { Column, Entity, ForeignKey, Index } from 'typeorm';
import { Owned, Resealed, Retained } from '#platform';
import { ServiceAccount } from '../service-accounts/service-account.entity.js';

/**
 * A key acts as its user, by default in the tenant that it was made in. Revoking deletes it. A
 * service account's key has the account's id as its `userId` too.
 */
@Entity('api_keys')
@Index(['userId', 'position'])
@Retained(30, 'expires_at')
@Resealed('sealed_secret')
export class ApiKey extends Owned {
  @Column('text') name!: string;
  @Column('text') origin!: 'request' | 'login' | 'settings' | 'access';
  @Index()
  @ForeignKey(() => ServiceAccount, { onDelete: 'CASCADE' })
  @Column('uuid', { nullable: true })
  serviceAccountId!: string | null;
  /** Null for an access key, which has `accessKeyId` and `sealedSecret` instead. */
  @Column('text', { unique: true, nullable: true }) hash!: string | null;
  @Column('text', { unique: true, nullable: true }) accessKeyId!: string | null;
  @Column('bytea', { nullable: true }) sealedSecret!: Buffer | null;
  /**
   * If set, the key acts only in the tenant that it was made in, and only with those of these
   * permissions that its user has.
   */
  @Column('text', { array: true, nullable: true }) permissions!: string[] | null;
  /** Exact to the minute. */
  @Column('timestamptz', { nullable: true }) lastUsedAt!: Date | null;
  @Index() @Column('timestamptz', { nullable: true }) expiresAt!: Date | null;
}
