import { Column, Entity, ForeignKey, Unique } from 'typeorm';
import { TenantScoped } from '#platform';
import { ScalingGroup } from '../groups/group.entity.js';
import type { Template } from '../templates/template.js';

export const REVISION_CAUSES = ['create', 'update', 'rollback', 'restart'] as const;
export const REVISION_STATUSES = ['IN_PROGRESS', 'SUCCEEDED', 'FAILED', 'SUPERSEDED'] as const;

/** A template that a group was given, and how its rollout ended. */
@Entity('scaling_group_revisions')
@Unique(['groupId', 'number'])
export class Revision extends TenantScoped {
  @ForeignKey(() => ScalingGroup, { onDelete: 'CASCADE' }) @Column('uuid') groupId!: string;
  /** The template's number. */
  @Column('integer') number!: number;
  @Column('jsonb') template!: Template;
  @Column('text') cause!: (typeof REVISION_CAUSES)[number];
  /** The revision that a rollback or a restart repeats. */
  @Column('integer', { nullable: true }) repeatedNumber!: number | null;
  /** Null for a rollout from before revisions were kept. */
  @Column('uuid', { nullable: true }) authorId!: string | null;

  @Column('text', { default: 'IN_PROGRESS' }) status!: (typeof REVISION_STATUSES)[number];
  @Column('text', { nullable: true }) statusReason!: string | null;
  /** The last lines from the member or the release command that failed. */
  @Column('text', { nullable: true }) lastOutput!: string | null;
  @Column('timestamptz', { nullable: true }) finishedAt!: Date | null;
}
