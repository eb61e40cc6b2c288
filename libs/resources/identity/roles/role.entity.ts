import { Column, Entity } from 'typeorm';
import { Owned, UniqueName } from '#platform';

@Entity('roles')
@UniqueName('roles')
export class Role extends Owned {
  @Column('text') name!: string;
  @Column('text') description!: string;
  @Column('boolean', { default: false }) isBuiltIn!: boolean;
  /** Read these through `permissionsOf`, since a built-in role's are not stored. */
  @Column('text', { array: true }) permissions!: string[];
}
