import { Column, Entity, PrimaryGeneratedColumn, Unique } from 'typeorm';
import { workKind } from '#reconcile';
import type { Datastore } from '../datastore.entity.js';

export const REFILL = workKind('shared-pool', 'maintenance', { mayGiveUp: false });
export const SURVEY = workKind('shared-survey', 'maintenance', { mayGiveUp: false });

/** What workers tell the api of a shared server. The admin's login is not among it. */
@Entity('shared_servers')
@Unique(['engine', 'name'])
export class SharedServer {
  @PrimaryGeneratedColumn('uuid') id!: string;

  // From the workers' settings.
  @Column('text') engine!: 'postgres' | 'redis';
  @Column('text') name!: string;
  @Column('text') host!: string;
  @Column('integer') port!: number;
  @Column('integer') capacity!: number;
  @Column('boolean', { default: true }) isListed!: boolean;

  // What was last observed. All null until it has first answered.
  @Column('text', { nullable: true }) version!: string | null;
  @Column('text', { nullable: true }) product!: string | null;
  /** Changes when it restarts. */
  @Column('text', { nullable: true }) incarnation!: string | null;
  /** Of a Redis: what all of its caches and their connections may take. */
  @Column('bigint', { nullable: true }) memoryBytes!: number | null;
  /** Of a Redis: it is out of memory just now. */
  @Column('boolean', { default: false }) refusesWrites!: boolean;
  /** Why it cannot be used just now. */
  @Column('text', { nullable: true }) fault!: string | null;
}

/** What is recorded of a database or a cache once its login has worked there. */
export const serving = ({ host, port, product }: SharedServer): Partial<Datastore> => ({
  status: 'RUNNING',
  server: { host, port },
  serverVersion: product,
});
