import { Column, Entity, PrimaryGeneratedColumn } from 'typeorm';

/**
 * The single row of the installation's rules on access. Its migration turned both on if there were
 * users by then, so that an upgrade takes nothing away.
 */
@Entity('access_policy')
export class AccessPolicy {
  @PrimaryGeneratedColumn('uuid') id!: string;
  @Column('boolean') everyoneMayCreateTenants!: boolean;
  @Column('boolean') viewersSeeVariables!: boolean;
}
