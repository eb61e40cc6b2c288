import { Column, Entity, PrimaryGeneratedColumn, Unique } from 'typeorm';
import type { EngineName } from '#engines';
import { workKind } from '#reconcile';
import type { Datastore } from '../datastore.entity.js';

export const POOL_REFILL = workKind('shared-pool', 'maintenance', { mayGiveUp: false });
export const SHARE_SCAN = workKind('shared-survey', 'maintenance', { mayGiveUp: false });

/** What the api needs to know of a shared server. Only workers have the admin's login. */
@Entity('shared_servers')
@Unique(['engine', 'name'])
export class SharedServer {
  @PrimaryGeneratedColumn('uuid') id!: string;

  // From the workers' settings.
  @Column('text') engine!: EngineName;
  @Column('text') name!: string;
  @Column('text') host!: string;
  @Column('integer') port!: number;
  @Column('integer') capacity!: number;
  @Column('boolean', { default: true }) isListed!: boolean;

  // What was last observed. All are null until the server has first answered.
  @Column('text', { nullable: true }) version!: string | null;
  @Column('text', { nullable: true }) product!: string | null;
  /** Changes when the server restarts. */
  @Column('text', { nullable: true }) incarnation!: string | null;
  /** For a Redis, the memory that all of its caches and their connections may use. */
  @Column('bigint', { nullable: true }) memoryBytes!: number | null;
  /** For a Redis, whether it is out of memory now. */
  @Column('boolean', { default: false }) refusesWrites!: boolean;
  /** Why the server cannot be used now. */
  @Column('text', { nullable: true }) fault!: string | null;
}

/** The columns of a database or a cache whose login has worked on this server. */
export const runningOn = ({ host, port, product }: SharedServer): Partial<Datastore> => ({
  status: 'RUNNING',
  server: { host, port },
  serverVersion: product,
});
