import { Column, Entity, ForeignKey, Index } from 'typeorm';
import { DeletedWith, Listed } from '#platform';
import { Host } from '../fleet/host.entity.js';

/**
 * One resource's reservation on a host. The id is the resource's. A host with placements cannot be
 * removed.
 */
@Entity('placements')
@Index(['hostId', 'position'])
@DeletedWith('id')
export class Placement extends Listed {
  @Column('text') kind!: string;
  @Column('uuid') tenantId!: string;
  @ForeignKey(() => Host) @Column('uuid') hostId!: string;
  /**
   * The resource fits nowhere, and reserves no capacity. Only its ports are reserved on `hostId`
   * meanwhile.
   */
  @Index({ where: 'is_waiting' }) @Column('boolean', { default: false }) isWaiting!: boolean;
  @Column('float8', { default: 0 }) cpus!: number;
  @Column('integer', { default: 0 }) memoryMb!: number;
  /** Placements with the same spread group are spread over zones and hosts. */
  @Index({ where: 'spread_group_id IS NOT NULL' })
  @Column('uuid', { nullable: true })
  spreadGroupId!: string | null;
}
