import { Column, Entity } from 'typeorm';
import { BlocksTenantDeletion, Owned, UniqueName } from '#platform';

/**
 * A publish takes the advisory lock `topic` in shared mode. A change to the topic's subscriptions
 * takes it exclusively.
 */
@Entity('topics')
@BlocksTenantDeletion('topic')
@UniqueName('topics')
export class Topic extends Owned {
  @Column('text') name!: string;
}
