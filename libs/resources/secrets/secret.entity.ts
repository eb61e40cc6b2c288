import { Column, Entity } from 'typeorm';
import { Owned, Resource, UniqueName } from '#platform';

@Entity('secrets')
@UniqueName('secrets')
@Resource({ type: 'secret', permission: 'secret:read' })
export class Secret extends Owned {
  @Column('text') name!: string;
  @Column('text') description!: string;
  @Column('text', { nullable: true }) kmsKeyId!: string | null;
  /** The latest version, which is never deleted. */
  @Column('integer') version!: number;
  @Column('timestamptz', { nullable: true }) lastAccessedAt!: Date | null;
}
