import { Column, Entity } from 'typeorm';
import { Listed } from '#platform';
import type { TunnelPolicy } from '#platform';
import { workKind } from '#reconcile';
import type { Work, WorkKind } from '#reconcile';
import { FreshnessColumn } from '#resources/model';
import type { Freshness } from '#resources/model';
import type { ObservedFloating } from '../floating/observed-floating.js';
import type { ObservedTunnel } from '../tunnel/observed-tunnel.js';
import type { HostWarning } from './host-warning.js';

export const HOST = workKind('host', 'network', { mayGiveUp: false });
export const MEMBERSHIP = workKind('host-membership', 'failover', { mayGiveUp: false });
export const TUNNEL = workKind('host-tunnel', 'network', { mayGiveUp: false });
export const FLOATING = workKind('host-floating', 'network', { mayGiveUp: false });
export const SWEEP = workKind('host-sweep', 'maintenance', { mayGiveUp: false });
export const BOOT_PLUGIN = workKind('host-boot', 'maintenance', {
  mayGiveUp: false,
  isOnEveryHost: true,
});
export const SYSTEM_IMAGES = workKind('host-images', 'transfer', {
  mayGiveUp: false,
  isTransfer: true,
});

export const HOST_STATUSES = ['unknown', 'joining', 'ready', 'unavailable', 'lost'] as const;
export const SCHEDULINGS = ['open', 'cordoned', 'draining', 'removing'] as const;

/** Each host takes two addresses from the range of a VPC that is reserved for hosts. */
export const MAX_HOSTS = 30;

@Entity('hosts')
export class Host extends Listed {
  // What an operator has set.
  @Column('text', { unique: true }) name!: string;
  /** Null for the engine at the workers' `DOCKER_HOST`. */
  @Column('text', { nullable: true }) url!: string | null;
  /** Sealed with the workers' public key, so that the api cannot read them. */
  @Column('bytea', { nullable: true }) sealedCredentials!: Buffer | null;
  /** The address at which the other hosts reach this one, and from which its traffic comes. */
  @Column('inet', { nullable: true, unique: true }) address!: string | null;
  @Column('inet', { nullable: true }) publishAddress!: string | null;
  @Column('text', { nullable: true }) publicHost!: string | null;
  @Column('text', { default: '' }) zone!: string;
  @Column('jsonb', { default: {} }) labels!: Record<string, string>;
  @Column('float8', { nullable: true }) cpuOvercommit!: number | null;
  @Column('float8', { nullable: true }) memoryOvercommit!: number | null;
  @Column('text', { default: 'open' }) scheduling!: (typeof SCHEDULINGS)[number];
  @Column('boolean', { default: false }) wantsEncryption!: boolean;

  // What workers have observed. The api has no access to engines.
  @Column('text', { default: 'unknown' }) status!: 'unknown' | 'ready' | 'unavailable';
  @Column('text', { nullable: true }) statusReason!: string | null;
  /** When the host's engine last answered a survey. */
  @Column('timestamptz', { nullable: true }) seenAt!: Date | null;
  /** Since when the host has not answered the leader. An installation's only host is not probed. */
  @Column('timestamptz', { nullable: true }) silentSince!: Date | null;
  /** Recorded for the engine at `DOCKER_HOST`, which can come to be another without anyone saying so. */
  @Column('text', { nullable: true }) engineIdentity!: string | null;
  @Column('text', { nullable: true }) engineVersion!: string | null;
  @Column('integer', { nullable: true }) cpus!: number | null;
  @Column('bigint', { nullable: true }) memoryBytes!: number | null;
  /** Blocks that a VPC must stay clear of. */
  @Column('text', { array: true, default: '{}' }) routes!: string[];
  /**
   * The names of objects that have this installation's label and an id that the database does not
   * know.
   */
  @Column('text', { array: true, default: '{}' }) orphans!: string[];
  /** What else the host's firewall rules are made from. */
  @Column('jsonb', { nullable: true }) lan!: { onLinkBlocks: string[]; resolvers: string[] } | null;
  /** What containers are given, where the engine's own default is too low. */
  @Column('integer', { nullable: true }) openFilesLimit!: number | null;
  @Column('jsonb', { default: [] }) warnings!: HostWarning[];
  /** What keeps limits from being enforced on the host, and whether its disk is nearly full. */
  @Column('jsonb', { default: [] }) limitWarnings!: HostWarning[];
  /** Why the host has no current boot plugin, though it should. */
  @Column('text', { nullable: true }) bootPluginError!: string | null;
  /** The system images of the other hosts have been copied to this one. */
  @Column('boolean', { default: false }) hasImages!: boolean;

  // The host's membership in the Swarm.
  @Column('text', { nullable: true }) nodeId!: string | null;
  @Column('boolean', { default: false }) isManager!: boolean;
  /** The addresses from which the host's firewall was last seen to accept the Swarm's traffic. */
  @Column('text', { array: true, nullable: true }) peers!: string[] | null;
  /**
   * Set from when the host is given up until its replaced containers are removed. The other hosts
   * drop its packets meanwhile.
   */
  @Column('timestamptz', { nullable: true }) fencedAt!: Date | null;
  /**
   * Set from when every other host drops its packets until the host has rejoined. Its workloads may
   * be replaced meanwhile.
   */
  @Column('timestamptz', { nullable: true }) lostAt!: Date | null;
  /** What the host's joining or leaving waits for. */
  @Column('text', { nullable: true }) membershipReason!: string | null;
  // The encryption of the host's traffic to the other hosts.
  /** Two hosts that both have this set exchange tenants' traffic only through WireGuard. */
  @Column('boolean', { default: false }) isEncrypting!: boolean;
  /** What the host's firewall was last seen to enforce. */
  @Column('jsonb', { nullable: true }) tunnelPolicy!: TunnelPolicy | null;
  /** Null only if the host has nothing of a tunnel. */
  @Column('jsonb', { nullable: true }) tunnel!: ObservedTunnel | null;
  /** What the tunnel waits for. */
  @Column('text', { nullable: true }) tunnelReason!: string | null;

  /** Null only if the host has nothing for floating addresses. */
  @Column('jsonb', { nullable: true }) floating!: ObservedFloating | null;
  /** What the host's floating addresses wait for. */
  @Column('text', { nullable: true }) floatingReason!: string | null;

  @FreshnessColumn(HOST) freshness?: Freshness | null;
}

export const workOn = ({ id }: Pick<Host, 'id'>, ...kinds: WorkKind[]): Work[] =>
  kinds.map((kind) => ({ kind, resource: { id, hostId: id } }));

export const tunnelOwnerOf = ({ id }: Host) => ({ kind: TUNNEL.name, id });
export const floatingOwnerOf = ({ id }: Host) => ({ kind: FLOATING.name, id });

/** Once the hosts have a Swarm, new VPCs span them all. */
export const haveSwarm = (hosts: Host[]): boolean => hosts.some(({ nodeId }) => nodeId !== null);

/**
 * Whether workloads may run on the host.
 * @param hosts all hosts, oldest first.
 */
export const isMember = (host: Host, hosts: Host[]): boolean =>
  haveSwarm(hosts) ? host.nodeId !== null && host.peers !== null : host.id === hosts[0]?.id;

export const isAnswering = ({ silentSince, fencedAt }: Host): boolean => !silentSince && !fencedAt;

/** Whether the workloads that can move to another host should do so. */
export const isLeaving = ({ lostAt, scheduling }: Host): boolean =>
  lostAt !== null || scheduling === 'draining' || scheduling === 'removing';

export function statusOf(host: Host, hosts: Host[]): (typeof HOST_STATUSES)[number] {
  if (host.fencedAt ?? host.lostAt) return 'lost';
  return host.status === 'ready' && !isMember(host, hosts) ? 'joining' : host.status;
}
