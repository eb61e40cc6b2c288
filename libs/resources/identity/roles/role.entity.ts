import { Column, Entity } from 'typeorm';
import { Owned, UniqueName } from '#platform';

@Entity('roles')
@UniqueName('roles')
export class Role extends Owned {
  @Column('text') name!: string;
  @Column('text') description!: string;
  @Column('boolean', { default: false }) isBuiltIn!: boolean;
  /** Read it through `permissionsOf`. */
  @Column('text', { array: true }) permissions!: string[];
}
