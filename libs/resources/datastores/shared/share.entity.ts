import { Column, Entity, ForeignKey, Index, PrimaryGeneratedColumn } from 'typeorm';
import { Resealed } from '#platform';
import { alternateUserOf } from '../connections/credentials.js';
import { ReplicaSet } from '../replica-set.entity.js';
import type { Restriction, Suspension } from './restrictions.js';
import { SharedServer } from './shared-server.entity.js';

export const CONNECTION_LIMIT = 20;

/**
 * A database or a cache on a shared server: a tenant's, or a spare in the pool. The row is written
 * before anything is created on the server, and is deleted only after that has been removed.
 */
@Entity('shares')
@Index(['serverId', 'setId'])
@Resealed('sealed_password')
export class Share {
  @PrimaryGeneratedColumn('uuid') id!: string;
  @ForeignKey(() => SharedServer) @Column('uuid') serverId!: string;
  /** Null for a spare. A request takes its share before it writes its set. */
  @ForeignKey(() => ReplicaSet, { deferrable: 'INITIALLY DEFERRED' })
  @Column('uuid', { nullable: true, unique: true })
  setId!: string | null;
  /** Only a spare that is ready has this password, which has been seen to work. */
  @Column('bytea', { nullable: true }) sealedPassword!: Buffer | null;
  /** Once provisioned, the share may hold a tenant's data, and so is never created again. */
  @Column('boolean', { default: false }) isProvisioned!: boolean;
  /**
   * The access with which the open connections were let in. `full` means over its size: no writes.
   */
  @Column('text', { default: 'open' }) access!: 'open' | 'full' | 'closed';
  @Column('jsonb', { default: [] }) restrictions!: Restriction[];
  @Column('jsonb', { nullable: true }) lastSuspension!: Suspension | null;
}

/** A share's database, users and key prefix on its server. No name contains a tenant's text. */
export function accountOf({ id, restrictions = [] }: Pick<Share, 'id'> & Partial<Share>) {
  const name = `cy_${id.replaceAll('-', '')}`;
  // The last 15 digits of a UUID are all random.
  const keyPrefix = `${name.slice(-15)}:`;
  const limits = restrictions.flatMap((restriction) => restriction.connectionLimit ?? []);
  const connectionLimit = Math.min(CONNECTION_LIMIT, ...limits);
  return { name, alternateUser: alternateUserOf(name), keyPrefix, connectionLimit };
}

/** The id of the share that a name on a server belongs to, if the name has that form. */
export const shareIdOf = (name: string): string | undefined =>
  /^cy_([\da-f]{8})([\da-f]{4})([\da-f]{4})([\da-f]{4})([\da-f]{12})$/
    .exec(name)
    ?.slice(1)
    .join('-');
