import { Column, Entity, Unique } from 'typeorm';
import { Listed } from '#platform';

/** Something that bears this installation's mark, and that the database does not know to be there. */
@Entity('strays')
@Unique(['placeId', 'name'])
export class Orphan extends Listed {
  /** The host or the shared server that it is on. */
  @Column('uuid') placeId!: string;
  @Column('text') place!: string;
  @Column('text') name!: string;
  @Column('text') type!: string;
  @Column('uuid') resourceId!: string;
  /** The addresses that it has, which are given to nothing else. */
  @Column('text', { array: true }) blocks!: string[];
  /** An operator has said that it is to go. */
  @Column('boolean', { default: false }) isCondemned!: boolean;
}
