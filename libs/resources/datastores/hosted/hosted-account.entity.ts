import { Column, Entity, Generated, PrimaryColumn } from 'typeorm';
import { workKind } from '#reconcile';

export const PROJECT_SCAN = workKind('hosted-scan', 'maintenance', { mayGiveUp: false });

/** The one row that tells the api of the hosted tier. Only workers have the key. */
@Entity('hosted_accounts')
export class HostedAccount {
  @PrimaryColumn('text') provider!: 'neon';
  @Generated('uuid') @Column('uuid') id!: string;
  /** The worker that started last has a key. */
  @Column('boolean') hasKey!: boolean;
  /** Why the last scan of the projects failed, or what it found for an operator to decide. */
  @Column('text', { nullable: true }) fault!: string | null;
}
