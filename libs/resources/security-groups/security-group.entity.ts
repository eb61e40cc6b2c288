import { Column, Entity, Index } from 'typeorm';
import { Owned, Resource, UniqueName } from '#platform';

/**
 * A group has no infrastructure of its own. Each member's reconciler enforces the rules of its
 * groups.
 */
@Entity('security_groups')
@UniqueName('security_groups')
@Resource({ type: 'security group', permission: 'sg:read' })
export class SecurityGroup extends Owned {
  @Index() @Column('uuid') vpcId!: string;
  /** Unique in its VPC. */
  @Column('text') name!: string;
  @Column('text') description!: string;
}
