import { Column, Entity, Index } from 'typeorm';
import { Resource, UniqueName } from '#platform';
import type { StoredBlob } from '#platform';
import { workKind } from '#reconcile';
import { FreshnessColumn, Provisioned } from '#resources/model';
import type { Assessment, Freshness } from '#resources/model';

export const FUNCTION = workKind('function', 'provision', { mayGiveUp: false });

export const FUNCTION_STATUSES = ['ACTIVE', 'INACTIVE', 'DELETING'] as const;

export interface Variable {
  key: string;
  value?: string;
  /** `@` and the secret's name. */
  secret_ref?: string;
}

/** Where a function's handler is in its zip. */
export interface EntryPoint {
  /** The one folder around everything, if there is one. The handler runs in it. */
  folder: string;
  file: string;
}

/** Rung for a function's idle containers, when there is an invocation for one of them. */
export const waitingTopic = (functionId: string): string => `function:${functionId}`;
/** Rung for all of a function's containers, when it has been changed or deleted. */
export const changedTopic = (functionId: string): string => `function-changed:${functionId}`;

@Entity('functions')
@UniqueName('functions')
@Resource({ type: 'function', permission: 'function:read' })
export class CloudFunction extends Provisioned {
  @Column('text') name!: string;
  @Column('text') runtime!: string;
  @Column('text') handler!: string;
  @Column('jsonb') entryPoint!: EntryPoint;
  @Column('jsonb') code!: StoredBlob;
  /** The paths in its zip, by which a new handler is checked. */
  @Column('text', { array: true, select: false }) files!: string[];
  @Column('integer') timeoutSeconds!: number;
  @Column('integer') memoryMb!: number;
  @Column('float8') cpus!: number;
  @Column('jsonb') variables!: Variable[];
  /** 0 for no limit of its own. */
  @Column('integer') maxConcurrency!: number;
  @Column('integer') maxQueueDepth!: number;
  @Column('integer') idleSeconds!: number;
  @Index() @Column('uuid') vpcId!: string;
  @Column('text') status!: 'ACTIVE' | 'INACTIVE';
  @Column('integer') version!: number;
  /** Counts the changes that need new containers. One of an earlier revision takes no more calls. */
  @Column('integer') revision!: number;
  /** After a container has failed to start: when the next may be tried. */
  @Column('timestamptz', { nullable: true }) retryAt!: Date | null;
  @FreshnessColumn(FUNCTION) freshness?: Freshness | null;
}

export function healthOf({ status, statusReason: reason, retryAt }: CloudFunction): Assessment {
  if (status === 'INACTIVE') return { health: 'stopped' };
  if (!reason) return { health: 'healthy' };
  return { health: retryAt ? 'failed' : 'degraded', reason };
}
