import { Column } from 'typeorm';
import { Owned } from '#platform';
import type { Freshness } from './heartbeat.entity.js';

/** A resource that a worker makes, and keeps as its row says. */
export abstract class Provisioned extends Owned {
  /** Raised by each request that a worker must act on. */
  @Column('integer', { default: 1 }) generation!: number;
  /** The latest generation that a worker has carried out. */
  @Column('integer', { default: 0 }) settledGeneration!: number;
  /** Set by the request to delete it. The row goes once its infrastructure is seen to be gone. */
  @Column('timestamptz', { nullable: true }) deletedAt!: Date | null;
  /** What is under way or wrong, for people. Code never reads its words. */
  @Column('text', { nullable: true }) statusReason!: string | null;
  /** Why its reconciler keeps failing. The next request, or a run that succeeds, clears it. */
  @Column('text', { nullable: true }) workError!: string | null;
  /** Declare it with `@FreshnessColumn`. A row that has only just been inserted has none. */
  abstract freshness?: Freshness | null;
}

/** The fields that a request writes with its change, to a row that it has locked. */
export const nextGenerationOf = ({ generation }: Provisioned) => ({
  generation: generation + 1,
  workError: null,
});

/** The same for a request to delete it. */
export const deletionOf = (row: Provisioned) => ({
  deletedAt: row.deletedAt ?? new Date(),
  statusReason: null,
  ...nextGenerationOf(row),
});
