import { Column, Entity, PrimaryColumn } from 'typeorm';
import { DeletedWith } from '#platform';

/** The project at Neon of one hosted database. */
@Entity('hosted_projects')
@DeletedWith('datastoreId')
export class HostedProject {
  @PrimaryColumn('uuid') datastoreId!: string;
  /** It never changes once it is set. Any other project with the database's name is a duplicate. */
  @Column('text', { nullable: true }) projectId!: string | null;
  /** When a request to create it was sent, unless Neon is known not to have acted on that. */
  @Column('timestamptz', { nullable: true }) requestedAt!: Date | null;
}
