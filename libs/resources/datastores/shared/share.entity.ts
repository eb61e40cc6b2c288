import { Column, Entity, ForeignKey, Index, PrimaryGeneratedColumn } from 'typeorm';
import { Resealed } from '#platform';
import { standInOf } from '../credentials.js';
import { ReplicaSet } from '../replica-set.entity.js';
import type { Restriction, Suspension } from './restrictions.js';
import { SharedServer } from './shared-server.entity.js';

export const CONNECTION_LIMIT = 20;

/**
 * A database or a cache on a shared server: a tenant's, or a spare in the pool. The row is written
 * before anything is made there, and goes only after that has gone.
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
  /** Only a spare that is ready has one, and it has been seen to work. */
  @Column('bytea', { nullable: true }) sealedPassword!: Buffer | null;
  /** From then on it may hold a tenant's data, and is never made anew. */
  @Column('boolean', { default: false }) isMade!: boolean;
  /** What its open connections were let in for. */
  @Column('text', { default: 'open' }) access!: 'open' | 'full' | 'closed';
  @Column('jsonb', { default: [] }) restrictions!: Restriction[];
  @Column('jsonb', { nullable: true }) lastSuspension!: Suspension | null;
}

/** Its names on the server. No tenant's text is among them. */
export function tenancyOf({ id, restrictions = [] }: Pick<Share, 'id'> & Partial<Share>) {
  const name = `cy_${id.replaceAll('-', '')}`;
  // The last 15 digits of a UUID are all random.
  const keyPrefix = `${name.slice(-15)}:`;
  const limits = restrictions.flatMap((it) => it.connectionLimit ?? []);
  const connectionLimit = Math.min(CONNECTION_LIMIT, ...limits);
  return { name, alternateUser: standInOf(name), keyPrefix, connectionLimit };
}

/** The id that a name on a server was made from, if any. */
export const idIn = (name: string): string | undefined =>
  /^cy_([\da-f]{8})([\da-f]{4})([\da-f]{4})([\da-f]{4})([\da-f]{12})$/
    .exec(name)
    ?.slice(1)
    .join('-');
