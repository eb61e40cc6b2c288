import { Column, Entity, Index } from 'typeorm';
import { Resource, SECOND_MS, UniqueName } from '#platform';
import { workKind } from '#reconcile';
import { ConfirmedAtColumn, FreshnessColumn, ON_ITS_HOST, Provisioned } from '#resources/model';
import type { Freshness } from '#resources/model';

export const BALANCER = workKind('lb', 'provision', { mayGiveUp: false });
export const BALANCER_STATUSES = ['CREATING', 'ACTIVE', 'DRAINING', 'DELETED', 'ERROR'] as const;
export const PROTOCOLS = ['http', 'tcp'] as const;
export const ALGORITHMS = ['round-robin', 'least-conn'] as const;

/** Less than the minute after which HAProxy drops an idle client. */
export const MAX_HOLD_SECONDS = 55;

/** After this, a reading says nothing about the present. */
const READING_LASTS_MS = 10 * SECOND_MS;

export const TARGET_HEALTHS = ['unknown', 'healthy', 'unhealthy'] as const;
export type TargetHealth = (typeof TARGET_HEALTHS)[number];

export interface HealthCheck {
  path?: string;
  interval_seconds: number;
}

export interface ResponseCounts {
  responses: number;
  /** Those with a 5xx status. */
  errors: number;
}

@Entity('load_balancers')
@UniqueName('load_balancers')
@Resource({ type: 'load balancer', permission: 'lb:read' })
export class LoadBalancer extends Provisioned {
  // What is wanted.
  @Column('text') name!: string;
  @Column('uuid') hostId!: string;
  /** No host can take the balancer yet. */
  @Column('boolean', { default: false }) awaitsCapacity!: boolean;
  @Index() @Column('uuid') vpcId!: string;
  @Column('inet') privateIp!: string;
  /** The name by which its VPC finds it. */
  @Column('text', { nullable: true }) dnsName!: string | null;
  @Column('integer') port!: number;
  @Column('text') protocol!: (typeof PROTOCOLS)[number];
  @Column('text') algorithm!: (typeof ALGORITHMS)[number];
  @Column('jsonb') healthCheck!: HealthCheck;
  @Column('integer') drainSeconds!: number;
  /** How long a client may wait for a target while none is healthy. */
  @Column('integer', { default: 0 }) holdSeconds!: number;
  /** Counts changes, including changes to the targets. */
  @Column('integer', { default: 1 }) version!: number;

  // What was last observed.
  @Column('text', { default: 'CREATING' }) status!: 'CREATING' | 'ACTIVE' | 'ERROR';
  @Column('text', { nullable: true }) endpoint!: string | null;
  /**
   * The version that the configuration file holds, which is what HAProxy starts with after a
   * restart.
   */
  @Column('integer', { default: 0 }) savedVersion!: number;
  /** When the traffic and the targets' health were last read to have changed. See `measuredAtOf`. */
  @Column('timestamptz', { nullable: true }) readAt!: Date | null;
  @Column('integer', { default: 0 }) requestsPerSecond!: number;
  @Column('integer', { default: 0 }) openConnections!: number;
  /** `holdSeconds`, as last seen in force. */
  @Column('integer', { default: 0 }) readHoldSeconds!: number;
  /** The requests since the container started. */
  @Column('bigint', { default: 0 }) requestCount!: number;
  /** The open connections of each target, by slot. */
  @Column('integer', { array: true, default: '{}' }) targetConnections!: number[];
  /** What each target's slot has answered since the container started. */
  @Column('jsonb', { default: {} }) targetResponses!: Record<number, ResponseCounts>;
  /** How many targets have each health, without those that are being drained. */
  @Column('jsonb', { default: {} }) targetCounts!: Partial<Record<TargetHealth, number>>;
  /** When they were last read to be unchanged. */
  @ConfirmedAtColumn('request_count') confirmedAt?: Date | null;
  @FreshnessColumn(BALANCER, ON_ITS_HOST) freshness?: Freshness | null;
}

/** When the balancer was last seen to be as its row says. Null if that tells nothing of the present. */
export function measuredAtOf({ readAt, confirmedAt }: LoadBalancer): Date | null {
  if (!readAt) return null;
  const measuredAt = confirmedAt && confirmedAt > readAt ? confirmedAt : readAt;
  return Date.now() - measuredAt.getTime() < READING_LASTS_MS ? measuredAt : null;
}

export const hasFreshReading = (lb: LoadBalancer): boolean => measuredAtOf(lb) !== null;
