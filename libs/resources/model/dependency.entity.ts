import { Entity, Index, PrimaryColumn } from 'typeorm';
import { DeletedWith } from '#platform';

/** One resource needs another. Refusals to delete, forced deletes and links all follow from these. */
@Entity('dependencies')
@DeletedWith('dependentId')
@DeletedWith('dependencyId')
export class Dependency {
  @PrimaryColumn('uuid') dependentId!: string;
  /** Groups the dependencies that come and go together, such as those of one template. */
  @PrimaryColumn('text') purpose!: string;
  @Index() @PrimaryColumn('uuid') dependencyId!: string;
}
