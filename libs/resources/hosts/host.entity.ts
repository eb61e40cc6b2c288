import { Column, Entity } from 'typeorm';
import { Listed } from '#platform';
import { workKind } from '#reconcile';

export const HOST = workKind('host', 'maintenance');
export const HOST_STATUSES = ['unknown', 'ready', 'unavailable'] as const;

/** What workers have seen of a Docker host, for the api, which cannot look. */
@Entity('hosts')
export class Host extends Listed {
  @Column('text', { unique: true }) name!: string;
  @Column('text', { default: 'unknown' }) status!: (typeof HOST_STATUSES)[number];
  @Column('text', { nullable: true }) statusReason!: string | null;
  /** When its engine last answered a survey. */
  @Column('timestamptz', { nullable: true }) seenAt!: Date | null;
  @Column('text', { nullable: true }) engineVersion!: string | null;
  @Column('integer', { nullable: true }) cpus!: number | null;
  @Column('bigint', { nullable: true }) memoryBytes!: number | null;
  /** Blocks that a VPC must stay clear of. */
  @Column('text', { array: true, default: '{}' }) routes!: string[];
  /** Names of what carries this installation's label and an id that the database does not know. */
  @Column('text', { array: true, default: '{}' }) strays!: string[];
}
