import { Column, Entity, Index } from 'typeorm';
import { Listed } from '#platform';

@Entity('users')
@Index(['position'])
export class User extends Listed {
  /** In lower case. */
  @Column('text', { unique: true }) email!: string;
  @Column('text') name!: string;
  /** Null for the first operator, who begins with a key alone. */
  @Column('text', { nullable: true }) passwordHash!: string | null;
  @Column('boolean', { default: false }) isOperator!: boolean;
  /** The personal tenant, which the user can never be removed from. */
  @Column('uuid') homeTenantId!: string;
  /** The tenant in which a login makes its key. */
  @Column('uuid') defaultTenantId!: string;
  @Column('integer', { default: 0 }) failedLogins!: number;
  @Column('timestamptz', { nullable: true }) lockedUntil!: Date | null;
}
