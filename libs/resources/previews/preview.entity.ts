import { Column, Entity, Index } from 'typeorm';
import { HOUR_MS, Resource, UniqueName } from '#platform';
import { workKind } from '#reconcile';
import { FreshnessColumn, Provisioned } from '#resources/model';
import type { Assessment, Freshness } from '#resources/model';
import type { Author } from '#resources/stacks';

/** The deadline is above that of a stack's run. */
export const PREVIEW = workKind('preview', 'pipeline', {
  mayGiveUp: false,
  deadlineMs: 4 * HOUR_MS,
});

export const PREVIEW_STATUSES = ['DEPLOYING', 'DEPLOYED', 'FAILED', 'DELETING'] as const;

/** One try at deploying the pull request as one generation of the row has it. */
export interface Attempt {
  generation: number;
  headCheckoutId?: string;
  /** For a fork, whose stack file comes from the base branch. */
  baseCheckoutId?: string;
  runId?: string;
  end?: { status: 'DEPLOYED' | 'FAILED'; reason: string | null };
}

@Entity('previews')
@Index(['pipelineId', 'number'], { unique: true })
@UniqueName('previews')
@Resource({ type: 'preview', permission: 'preview:read' })
export class Preview extends Provisioned {
  /** That of its stack. */
  @Column('text') name!: string;
  /** Not a foreign key, since a deleted pipeline's previews take a while to go. */
  @Column('uuid') pipelineId!: string;
  @Column('integer') number!: number;
  @Column('text') ref!: string;
  @Column('text') commit!: string;
  @Column('boolean') isFork!: boolean;
  /** The one commit of a fork that may have secrets and data. */
  @Column('text', { nullable: true }) approvedCommit!: string | null;
  /** The pull request was opened again while its preview was being deleted. */
  @Column('boolean', { default: false }) isReopened!: boolean;
  /** The pipeline's author. The preview is deployed and deleted with their permissions. */
  @Column('jsonb') author!: Author;

  @Column('jsonb', { nullable: true }) attempt!: Attempt | null;
  /** The stack that it has made, and whether that has secrets and data. */
  @Column('jsonb', { nullable: true }) stack!: {
    id: string;
    isTrusted: boolean;
    imageNames: string[];
  } | null;
  @Column('text', { nullable: true }) deployedCommit!: string | null;
  @Column('text', { nullable: true }) url!: string | null;
  @FreshnessColumn(PREVIEW) freshness?: Freshness | null;
}

export const isTrusted = ({ isFork, commit, approvedCommit }: Preview): boolean =>
  !isFork || approvedCommit === commit;

export function statusOf({
  deletedAt,
  attempt,
  generation,
}: Preview): (typeof PREVIEW_STATUSES)[number] {
  if (deletedAt) return 'DELETING';
  return (attempt?.generation === generation && attempt.end?.status) || 'DEPLOYING';
}

export function healthOf(preview: Preview): Assessment {
  const status = statusOf(preview);
  if (status === 'DEPLOYED') return { health: 'healthy' };
  if (status !== 'FAILED') return { health: 'progressing', reason: preview.statusReason };
  const reason = preview.attempt?.end?.reason ?? 'It could not be deployed.';
  return { health: preview.deployedCommit ? 'degraded' : 'failed', reason, error: reason };
}
