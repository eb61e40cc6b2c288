import { Column, Entity, Index } from 'typeorm';
import { Resource, UniqueName } from '#platform';
import type { StoredBlob } from '#platform';
import { workKind } from '#reconcile';
import { FreshnessColumn, Provisioned } from '#resources/model';
import type { Assessment, Freshness } from '#resources/model';
import { MAX_CONCURRENCY } from './limits.js';

export const FUNCTION = workKind('function', 'provision', { mayGiveUp: false });

export const FUNCTION_STATUSES = ['ACTIVE', 'INACTIVE', 'DELETING'] as const;

/** The folder of the blob store in which zips are kept. */
export const CODE_BLOB_KIND = 'functions';

export interface Variable {
  key: string;
  value?: string;
  /** `@` and the secret's name. */
  secret_ref?: string;
}

/** Where a function's handler is in its zip. */
export interface EntryPoint {
  /**
   * The single top-level folder that contains all the files, if there is one. The handler runs in
   * it.
   */
  folder: string;
  file: string;
}

/** Published when an invocation is waiting for one of the function's idle containers. */
export const waitingTopic = (functionId: string): string => `function:${functionId}`;
/** Published to all of a function's containers when the function has been changed or deleted. */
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
  /** The paths in the zip, against which a new handler is checked. */
  @Column('text', { array: true, select: false }) files!: string[];
  @Column('integer') timeoutSeconds!: number;
  @Column('integer') memoryMb!: number;
  @Column('float8') cpus!: number;
  @Column('jsonb') variables!: Variable[];
  /** 0 means that the function sets no limit. */
  @Column('integer') maxConcurrency!: number;
  @Column('integer') maxQueueDepth!: number;
  @Column('integer') idleSeconds!: number;
  @Index() @Column('uuid') vpcId!: string;
  @Column('text') status!: 'ACTIVE' | 'INACTIVE';
  @Column('integer') version!: number;
  /**
   * Goes up with each change that needs new containers. Older containers take no more invocations.
   */
  @Column('integer') containerRevision!: number;
  /** When the next container may be tried, after one has failed to start. */
  @Column('timestamptz', { nullable: true }) retryAt!: Date | null;
  @FreshnessColumn(FUNCTION) freshness?: Freshness | null;
}

export const concurrencyOf = (fn: CloudFunction): number => fn.maxConcurrency || MAX_CONCURRENCY;

export function healthOf({ status, statusReason: reason, retryAt }: CloudFunction): Assessment {
  if (status === 'INACTIVE') return { health: 'stopped' };
  if (!reason) return { health: 'healthy' };
  return { health: retryAt ? 'failed' : 'degraded', reason };
}
