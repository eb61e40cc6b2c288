import { Column, Entity, ForeignKey, Index } from 'typeorm';
import { DeletedWith, Listed } from '#platform';
import { Host } from '../fleet/host.entity.js';

/** What one resource, whose id it has, takes of a host. While it has any, a host is not removed. */
@Entity('placements')
@Index(['hostId', 'position'])
@DeletedWith('id')
export class Placement extends Listed {
  @Column('text') kind!: string;
  @Column('uuid') tenantId!: string;
  @ForeignKey(() => Host) @Column('uuid') hostId!: string;
  /** It fits nowhere, and takes nothing. Its host only keeps its ports meanwhile. */
  @Index({ where: 'is_waiting' }) @Column('boolean', { default: false }) isWaiting!: boolean;
  @Column('float8', { default: 0 }) cpus!: number;
  @Column('integer', { default: 0 }) memoryMb!: number;
  /** Those that share this are spread over zones and hosts. */
  @Index({ where: 'spread_group_id IS NOT NULL' })
  @Column('uuid', { nullable: true })
  spreadGroupId!: string | null;
}
