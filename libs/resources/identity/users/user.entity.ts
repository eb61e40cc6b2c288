import { Column, Entity, Index } from 'typeorm';
import { Listed } from '#platform';

/** Nobody may register this address, or they would become an operator when a key is configured. */
export const FIRST_OPERATOR_EMAIL = 'operator@localhost';

@Entity('users')
@Index(['position'])
export class User extends Listed {
  /** In lower case. */
  @Column('text', { unique: true }) email!: string;
  @Column('text') name!: string;
  /** Null for the first operator, who begins with a key alone, and after a single sign-on. */
  @Column('text', { nullable: true }) passwordHash!: string | null;
  @Column('boolean', { default: false }) isOperator!: boolean;
  /** The personal tenant, if the user got one and still owns it. */
  @Column('uuid', { nullable: true }) homeTenantId!: string | null;
  /** The tenant in which a login makes its key. Null for a user who is in none. */
  @Column('uuid', { nullable: true }) defaultTenantId!: string | null;
  /** Holds also where the installation's policy does not let everyone. */
  @Column('boolean', { default: false }) mayCreateTenants!: boolean;
  @Column('timestamptz', { nullable: true }) disabledAt!: Date | null;
  @Column('integer', { default: 0 }) failedLogins!: number;
  @Column('timestamptz', { nullable: true }) lockedUntil!: Date | null;
}

/** The tenant whose audit log gets what concerns the user's account. */
export const mainTenantIdOf = (user: User): string | null =>
  user.homeTenantId ?? user.defaultTenantId;
