import { Column, Entity } from 'typeorm';
import { Listed } from '#platform';
import { workKind } from '#reconcile';
import type { Work, WorkKind } from '#reconcile';
import { FreshnessColumn } from '#resources/model';
import type { Freshness } from '#resources/model';

export const HOST = workKind('host', 'network', { mayGiveUp: false });
export const MEMBERSHIP = workKind('host-membership', 'failover', { mayGiveUp: false });
export const SWEEP = workKind('host-sweep', 'maintenance', { mayGiveUp: false });
export const IMAGES = workKind('host-images', 'transfer', { mayGiveUp: false, isTransfer: true });

export const HOST_STATUSES = ['unknown', 'joining', 'ready', 'unavailable', 'lost'] as const;
export const SCHEDULINGS = ['open', 'cordoned', 'draining', 'removing'] as const;

/** Each takes two addresses from the part of a VPC that is kept for hosts. */
export const MAX_HOSTS = 30;

@Entity('hosts')
export class Host extends Listed {
  // What an operator has said.
  @Column('text', { unique: true }) name!: string;
  /** Null for the engine at the workers' `DOCKER_HOST`. */
  @Column('text', { nullable: true }) url!: string | null;
  /** A parcel for the workers. */
  @Column('bytea', { nullable: true }) sealedCredentials!: Buffer | null;
  /** By which the other hosts reach it, and see it. */
  @Column('inet', { nullable: true, unique: true }) address!: string | null;
  @Column('inet', { nullable: true }) publishAddress!: string | null;
  @Column('text', { nullable: true }) publicHost!: string | null;
  @Column('text', { default: '' }) zone!: string;
  @Column('jsonb', { default: {} }) labels!: Record<string, string>;
  @Column('float8', { nullable: true }) cpuOvercommit!: number | null;
  @Column('float8', { nullable: true }) memoryOvercommit!: number | null;
  @Column('text', { default: 'open' }) scheduling!: (typeof SCHEDULINGS)[number];

  // What workers have seen, for the api, which cannot look.
  @Column('text', { default: 'unknown' }) status!: 'unknown' | 'ready' | 'unavailable';
  @Column('text', { nullable: true }) statusReason!: string | null;
  /** When its engine last answered a survey. */
  @Column('timestamptz', { nullable: true }) seenAt!: Date | null;
  /** Since when it has not answered the leader. A host that is alone is not watched. */
  @Column('timestamptz', { nullable: true }) silentSince!: Date | null;
  @Column('text', { nullable: true }) engineVersion!: string | null;
  @Column('integer', { nullable: true }) cpus!: number | null;
  @Column('bigint', { nullable: true }) memoryBytes!: number | null;
  /** Blocks that a VPC must stay clear of. */
  @Column('text', { array: true, default: '{}' }) routes!: string[];
  /** Names of what carries this installation's label and an id that the database does not know. */
  @Column('text', { array: true, default: '{}' }) strays!: string[];
  /** It has been given the system images of the others. */
  @Column('boolean', { default: false }) hasImages!: boolean;

  // Its place in the hosts' Swarm.
  @Column('text', { nullable: true }) nodeId!: string | null;
  @Column('boolean', { default: false }) isManager!: boolean;
  /** The addresses from which its firewall was last seen to take the Swarm's traffic. */
  @Column('text', { array: true, nullable: true }) peers!: string[] | null;
  /** From when it is given up until it has been cleared, the others drop its packets. */
  @Column('timestamptz', { nullable: true }) shutOutAt!: Date | null;
  /** From when they all do until it has joined again, what was on it may be replaced. */
  @Column('timestamptz', { nullable: true }) lostAt!: Date | null;
  /** What its joining or leaving waits for. */
  @Column('text', { nullable: true }) membershipReason!: string | null;
  @FreshnessColumn(HOST) freshness?: Freshness | null;
}

export const workOn = ({ id }: Pick<Host, 'id'>, ...kinds: WorkKind[]): Work[] =>
  kinds.map((kind) => ({ kind, resource: { id, hostId: id } }));

/** From then on, new VPCs span the hosts. */
export const haveSwarm = (hosts: Host[]): boolean => hosts.some(({ nodeId }) => nodeId !== null);

/** Whether workloads may run on it. @param hosts all of them, oldest first. */
export const isMember = (host: Host, hosts: Host[]): boolean =>
  haveSwarm(hosts) ? host.nodeId !== null && host.peers !== null : host.id === hosts[0]?.id;

export const isAnswering = ({ silentSince, shutOutAt }: Host): boolean =>
  !silentSince && !shutOutAt;

/** What can move elsewhere should. */
export const isLeaving = ({ lostAt, scheduling }: Host): boolean =>
  lostAt !== null || scheduling === 'draining' || scheduling === 'removing';

export function statusOf(host: Host, hosts: Host[]): (typeof HOST_STATUSES)[number] {
  if (host.shutOutAt ?? host.lostAt) return 'lost';
  return host.status === 'ready' && !isMember(host, hosts) ? 'joining' : host.status;
}
