import { Column, Entity, ForeignKey, Index } from 'typeorm';
import { Owned } from '#platform';
import { ScalingGroup } from '../groups/group.entity.js';
import type { Requests, Size } from '../templates/template.js';

export const MEMBER_STATES = ['starting', 'ready', 'unready', 'leaving'] as const;

/** It has the id and the name of its instance, and stays until that is gone. */
@Entity('scaling_group_members')
export class Member extends Owned {
  @Column('text') name!: string;
  @Index() @ForeignKey(() => ScalingGroup) @Column('uuid') groupId!: string;
  @Column('boolean', { default: false }) isProtected!: boolean;
  @Column('timestamptz') launchedAt!: Date;
  @Column('inet') address!: string;

  // From its template, which the group may have dropped since.
  @Column('uuid') templateId!: string;
  @Column('integer') templateNumber!: number;
  @Column('integer') targetPort!: number;
  @Column('text') metricsUrl!: string;
  @Column('jsonb') requests!: Requests;

  // What was last observed.
  @Column('text') state!: (typeof MEMBER_STATES)[number];
  @Column('text', { default: '' }) stateReason!: string;
  /** When its state began, or when it could be watched again. Its deadline counts from this. */
  @Column('timestamptz') since!: Date;
  /** While a deadline runs: when it was last looked at. */
  @Column('timestamptz') watchedAt!: Date;
  /** It has been ready for `min_ready_seconds` without a break, so its launch has succeeded. */
  @Column('boolean', { default: false }) isProven!: boolean;
  @Column('integer', { default: 0 }) restarts!: number;
  /** Both while it runs. */
  @Column('uuid', { nullable: true }) hostId!: string | null;
  @Column('text', { nullable: true }) containerId!: string | null;
  @Column('jsonb') size!: Size;
}
