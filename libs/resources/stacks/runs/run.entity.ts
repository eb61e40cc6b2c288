import { Column, Entity, Index } from 'typeorm';
import { HOUR_MS, Owned, Resource, Retained } from '#platform';
import { workKind } from '#reconcile';
import { FreshnessColumn } from '#resources/model';
import type { Assessment, Freshness } from '#resources/model';
import type { Step } from '../plan/step.js';
import type { Author } from '../stack.entity.js';

export const STACK_RUN = workKind('stack-run', 'provision', {
  mayGiveUp: true,
  deadlineMs: 3 * HOUR_MS,
});

export const RUN_ACTIONS = ['apply', 'delete'] as const;
export const RUN_STATUSES = ['RUNNING', 'SUCCEEDED', 'FAILED', 'CANCELED'] as const;
export const ENTRIES_PLACE = 'entries';
const HISTORY_DAYS = 30;

/** Applies or deletes a stack, or resources that belong to no stack. */
@Entity('stack_runs')
@Retained(HISTORY_DAYS, 'finished_at')
@Index(['tenantId'], { where: 'finished_at IS NULL' })
@Resource({ type: 'stack run', permission: 'stack:read' })
export class StackRun extends Owned {
  /** Not a foreign key, since the run that deletes a stack outlasts it. */
  @Index() @Column('uuid', { nullable: true }) stackId!: string | null;
  @Column('text', { nullable: true }) stackName!: string | null;
  @Column('text') action!: (typeof RUN_ACTIONS)[number];
  @Column('jsonb') author!: Author;
  @Column('text', { nullable: true }) commit!: string | null;
  /** The stack keeps this once it is served there, so a name that is refused blocks no later run. */
  @Column('text', { nullable: true }) domain!: string | null;
  /** Whether it waits for each resource to become healthy. */
  @Column('boolean') waits!: boolean;
  /** The entry of each of the first steps. They hold secrets, and are dropped at the end. */
  @Column('bytea', { nullable: true }) sealedEntries!: Buffer | null;
  @Column('jsonb') steps!: Step[];
  @Column('text') status!: (typeof RUN_STATUSES)[number];
  @Column('text', { nullable: true }) statusReason!: string | null;
  @Index() @Column('timestamptz', { nullable: true }) finishedAt!: Date | null;
  @FreshnessColumn(STACK_RUN) freshness?: Freshness | null;
}

export function healthOf({ status, statusReason: reason }: StackRun): Assessment {
  if (status === 'RUNNING') return { health: 'progressing', reason };
  if (status === 'SUCCEEDED') return { health: 'healthy', reason };
  return { health: status === 'CANCELED' ? 'stopped' : 'failed', reason, error: reason ?? status };
}
