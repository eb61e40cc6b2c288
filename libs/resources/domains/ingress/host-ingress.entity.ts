import { Column, Entity, PrimaryColumn } from 'typeorm';

/** How an ingress treats a domain, as of one of the domain's generations. */
export interface RouteState {
  generation: number;
  /** An `unrouted` domain's balancer is not running, so its requests get a 503. */
  is: 'routed' | 'unrouted' | 'removed';
}

/** What a worker last saw of one host's ingress. */
@Entity('host_ingresses')
export class HostIngress {
  @PrimaryColumn('uuid') hostId!: string;
  /** Of what HAProxy has loaded. Null while it does not serve. */
  @Column('text', { nullable: true }) version!: string | null;
  /** A digest of the balancers, hosts and settings for which it was configured. */
  @Column('text', { default: '' }) surroundings!: string;
  @Column('text', { nullable: true }) error!: string | null;
  @Column('integer', { nullable: true }) httpsPort!: number | null;
  @Column('boolean', { default: false }) answersChallenges!: boolean;
  /** By the domain's `position`. An entry outlives its domain, whose id no row may keep. */
  @Column('jsonb', { default: {} }) routes!: Partial<Record<string, RouteState>>;
  /** The digest of the certificate that each host name was given, and whether HAProxy took it. */
  @Column('jsonb', { default: {} }) certificates!: Partial<
    Record<string, { digest: string; isLoaded: boolean }>
  >;
}
