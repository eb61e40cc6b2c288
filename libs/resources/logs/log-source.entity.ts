import { Column, Entity, ForeignKey, Index, PrimaryGeneratedColumn } from 'typeorm';
import type { Hook } from '#platform';
import { Log } from './log.entity.js';
import type { LogOwner } from './log.entity.js';

/** Where a container's output goes. */
export interface LogSubject {
  log: LogOwner;
  /** Set if the log is that of a group. */
  member?: { id: string; name: string };
}

/**
 * The output of a kind of container is kept if this hook has a handler for the kind. The handler
 * answers undefined once the resource is gone.
 */
export const logSubjectOf = (
  containerKind: string,
): Hook<[id: string], LogSubject | undefined> => ({
  name: `log subject of ${containerKind}`,
});

/** How far a container's output has been copied. */
export interface CopyProgress {
  bookmark: { at: string; checksum: number; repeats: number };
  /** The time of the last line, whether it was kept or not. */
  lastAt: string;
  /** What the container could still write at that time before it would be cut. */
  allowanceBytes: number;
}

/** A container that writes to a log, or once did. */
@Entity('log_sources')
@Index(['tenantId', 'lowerMemberName'])
@Index(['tenantId'], { where: 'host_id IS NOT NULL' })
export class LogSource {
  /** Each stored line names its container by this. */
  @PrimaryGeneratedColumn('increment', { type: 'bigint' }) number!: number;
  @Index() @ForeignKey(() => Log, { onDelete: 'CASCADE' }) @Column('uuid') logId!: string;
  @Column('uuid') tenantId!: string;
  @Index() @Column('uuid', { nullable: true }) memberId!: string | null;
  @Column('text', { nullable: true }) memberName!: string | null;
  @Column('text', { nullable: true }) lowerMemberName!: string | null;
  @Index({ unique: true }) @Column('text') containerId!: string;
  /** Null once the container is gone. */
  @Column('uuid', { nullable: true }) hostId!: string | null;

  @Column('jsonb', { nullable: true }) progress!: CopyProgress | null;
  /** Raised with `progress`. A worker stores what it has read only if this has not changed since. */
  @Column('integer', { default: 0 }) version!: number;
  /** Set while the container floods. Reading a flood is costly, so it is not read before this time. */
  @Column('timestamptz', { nullable: true }) restsUntil!: Date | null;
}
