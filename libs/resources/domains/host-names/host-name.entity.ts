import { Column, Entity, PrimaryColumn } from 'typeorm';
import { Resealed } from '#platform';
import { workKind } from '#reconcile';

/** An order only waits on sockets, as deliveries do. */
export const CERTIFICATE = workKind('certificate', 'delivery', { mayGiveUp: false });

export const CERTIFICATE_SOURCES = ['installation', 'acme', 'uploaded'] as const;
export type CertificateSource = (typeof CERTIFICATE_SOURCES)[number];

/**
 * A host name's owner and its certificate. The row is made with the host's first domain, already
 * with a certificate, and is dropped with the last.
 */
@Entity('host_names')
@Resealed('sealed_key')
export class HostName {
  @PrimaryColumn('uuid') id!: string;
  @Column('text', { unique: true }) host!: string;
  /** Null for the name of the API. */
  @Column('uuid', { nullable: true }) tenantId!: string | null;

  @Column('text') source!: CertificateSource;
  @Column('text') chain!: string;
  @Column('bytea') sealedKey!: Buffer;
  @Column('text') issuer!: string;
  /** Of the host's own certificate. */
  @Column('text') fingerprint!: string;
  /** Of the whole chain, by which an ingress knows it. */
  @Column('text') digest!: string;
  @Column('timestamptz') renewsAt!: Date;
  @Column('timestamptz') expiresAt!: Date;

  @Column('boolean', { default: false }) isRenewalRequested!: boolean;
  /** Why the last order failed, or could not be placed. */
  @Column('text', { nullable: true }) orderError!: string | null;
}
