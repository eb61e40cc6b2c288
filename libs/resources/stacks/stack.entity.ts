import { Column, Entity } from 'typeorm';
import { BlocksTenantDeletion, Owned, UniqueName } from '#platform';
import type { Actor } from '#platform';
import { workKind } from '#reconcile';
import type { KindName } from './file/kinds.js';

export const STACK_EXPIRY = workKind('stack-expiry', 'maintenance', { mayGiveUp: false });

export const STACK_STATUSES = ['APPLYING', 'APPLIED', 'FAILED', 'DELETING'] as const;

/** Who asked for a run, with the permissions that they had then. */
export interface Author extends Pick<Actor, 'userId' | 'permissions' | 'isOperator'> {
  /** Set if no person asked, as when a pipeline deploys. */
  cause?: string;
}

export interface StackResource {
  kind: KindName;
  name: string;
  /** A later resource of the same name is not the stack's. */
  id: string;
  /** For a group, the fields that the stack last gave it, such as `readiness_check.path`. */
  fields: string[];
  endpoint?: string;
}

@Entity('stacks')
@BlocksTenantDeletion('stack')
@UniqueName('stacks')
export class Stack extends Owned {
  /** The application's name, followed by the environment's. */
  @Column('text') name!: string;
  @Column('text', { nullable: true }) environment!: string | null;
  /** The value of `${DOMAIN}`, once a run has chosen one. */
  @Column('text', { nullable: true }) domain!: string | null;
  /** What it owns. Each comes after those of its kind that it refers to. */
  @Column('jsonb') resources!: StackResource[];
  /** The state of its last run. */
  @Column('text') status!: (typeof STACK_STATUSES)[number];
  @Column('text', { nullable: true }) statusReason!: string | null;
  @Column('uuid', { nullable: true }) lastRunId!: string | null;
  @Column('timestamptz', { nullable: true }) expiresAt!: Date | null;
  /** Who set `expiresAt`. The stack is deleted with their permissions. */
  @Column('jsonb', { nullable: true }) expiryAuthor!: Author | null;
}
