import { Column, Entity, ForeignKey, Index } from 'typeorm';
import { Owned, Resource } from '#platform';
import { workKind } from '#reconcile';
import { CloudFunction } from '../function.entity.js';
import type { Runtime } from '../code/runtimes.js';

export const FUNCTION_CONTAINER = workKind('function-container', 'function', { mayGiveUp: false });

export type ContainerSpec = Pick<CloudFunction, 'code' | 'entryPoint' | 'variables' | 'vpcId'> & {
  runtime: Runtime;
};

/**
 * A container that serves one invocation at a time. The row exists from before the container until
 * after it, so counting rows bounds both concurrency and the use of quota.
 */
@Entity('function_containers')
@Resource({ type: 'function container' })
export class FunctionContainer extends Owned {
  @Index() @ForeignKey(() => CloudFunction) @Column('uuid') functionId!: string;
  /** The function's `containerRevision` when the container was created. */
  @Column('integer') revision!: number;
  /** The function's settings at that revision. */
  @Column('jsonb') spec!: ContainerSpec;
  @Column('integer') memoryMb!: number;
  @Column('float8') cpus!: number;
  @Column('uuid') hostId!: string;
  @Column('inet') address!: string;
  @Column('text') phase!: 'starting' | 'ready' | 'retiring';
  /** How many invocations the container has been given. A running one has this number. */
  @Column('integer') calls!: number;
}
