import { Column, Entity, ForeignKey, Index } from 'typeorm';
import { Owned } from '#platform';
import { ScalingGroup } from '../groups/group.entity.js';
import type { Requests, Size } from '../templates/template.js';

export const MEMBER_STATES = ['starting', 'ready', 'unready', 'leaving'] as const;

/** A member has the id and the name of its instance. The row stays until the instance is gone. */
@Entity('scaling_group_members')
export class Member extends Owned {
  @Column('text') name!: string;
  @Index() @ForeignKey(() => ScalingGroup) @Column('uuid') groupId!: string;
  @Column('boolean', { default: false }) isProtected!: boolean;
  @Column('timestamptz') launchedAt!: Date;
  @Column('inet') address!: string;

  // Copied from the member's template, which the group may no longer have.
  @Column('uuid') templateId!: string;
  @Column('integer') templateNumber!: number;
  @Column('integer') targetPort!: number;
  @Column('text') metricsUrl!: string;
  @Column('jsonb') requests!: Requests;
  /** Stands for the credentials and the secrets' versions that it was launched with. */
  @Column('text', { nullable: true }) variablesDigest!: string | null;

  // The observed state.
  @Column('text') state!: (typeof MEMBER_STATES)[number];
  @Column('text', { default: '' }) stateReason!: string;
  /** When the state began, or when observation resumed after a gap. Timeouts count from here. */
  @Column('timestamptz') since!: Date;
  /** When the member was last observed to be not ready. It reveals gaps in observation. */
  @Column('timestamptz') watchedAt!: Date;
  /** The member has been ready for `min_ready_seconds` without a break, so its launch succeeded. */
  @Column('boolean', { default: false }) isProven!: boolean;
  @Column('integer', { default: 0 }) restarts!: number;
  /** `hostId` and `containerId` are set only while the member runs. */
  @Column('uuid', { nullable: true }) hostId!: string | null;
  @Column('text', { nullable: true }) containerId!: string | null;
  @Column('jsonb') size!: Size;
}
