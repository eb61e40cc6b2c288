import { Column, Entity, Unique } from 'typeorm';
import { Listed } from '#platform';

/**
 * An object that has this installation's label, and that the database does not expect to be where
 * it is.
 */
@Entity('orphans')
@Unique(['placeId', 'name'])
export class Orphan extends Listed {
  /** The host or the shared server that the orphan is on. */
  @Column('uuid') placeId!: string;
  @Column('text') place!: string;
  @Column('text') name!: string;
  @Column('text') type!: string;
  @Column('uuid') resourceId!: string;
  /** The orphan's addresses, which are allocated to nothing else. */
  @Column('text', { array: true }) blocks!: string[];
  /** An operator has asked for the orphan to be destroyed. */
  @Column('boolean', { default: false }) isMarkedForDeletion!: boolean;
}
