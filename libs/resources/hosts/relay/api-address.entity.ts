import { Column, Entity, Index, PrimaryColumn } from 'typeorm';
import { Retained } from '#platform';
import { workKind } from '#reconcile';

/** The resource of this work is a host. */
export const RELAY = workKind('relay', 'maintenance', { mayGiveUp: false });

/** Where a Docker host reaches an api process. */
@Entity('api_addresses')
@Retained(0, 'expires_at')
export class ApiAddress {
  @PrimaryColumn('text') address!: string;
  @Index() @Column('timestamptz') expiresAt!: Date;
}
