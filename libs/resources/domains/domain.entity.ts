import { Column, Entity, ForeignKey, Index } from 'typeorm';
import { Resource, UniqueName } from '#platform';
import { workKind } from '#reconcile';
import { FreshnessColumn, Provisioned } from '#resources/model';
import type { Freshness } from '#resources/model';
import { HostName } from './host-names/host-name.entity.js';
import type { CertificateSource } from './host-names/host-name.entity.js';

export const DOMAIN = workKind('domain', 'provision', { mayGiveUp: false });

export interface ServedCertificate {
  source: CertificateSource;
  issuer: string;
  fingerprint: string;
  expiresAtMs: number;
}

/** A host belongs to one tenant, so a name that is unique in its tenant is unique in the installation. */
@Entity('domains')
@UniqueName('domains')
@Resource({ type: 'domain', permission: 'domain:read' })
export class Domain extends Provisioned {
  // What is wanted.
  /** The host, followed by the path prefix. */
  @Column('text') name!: string;
  @Index()
  @Column('text')
  @ForeignKey(() => HostName, 'host', { deferrable: 'INITIALLY DEFERRED' })
  host!: string;
  /** Empty, or a path without a final slash. */
  @Column('text') pathPrefix!: string;
  @Index() @Column('uuid') loadBalancerId!: string;

  // What was last observed.
  /** The port on which it is served, or before that the port on which it will be. */
  @Column('integer') httpsPort!: number;
  /** Null while no host's ingress is known to serve it. */
  @Column('jsonb', { nullable: true }) certificate!: ServedCertificate | null;
  /** Why some hosts, or all, do not serve it as they should. */
  @Column('text', { nullable: true }) ingressError!: string | null;
  /** Why the last order of a certificate failed. */
  @Column('text', { nullable: true }) certificateError!: string | null;
  /** Its clients are not expected to trust the installation's own authority. */
  @Column('boolean', { default: false }) needsAcme!: boolean;
  @FreshnessColumn(DOMAIN) freshness?: Freshness | null;
}
