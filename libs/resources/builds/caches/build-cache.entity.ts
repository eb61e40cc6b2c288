import { Column, Entity, Index, PrimaryGeneratedColumn } from 'typeorm';
import { workKind } from '#reconcile';
import { OutlivesTenant } from '#platform';

/** Removes a cache that has not been used for a while. */
export const BUILD_CACHE = workKind('build-cache', 'maintenance', { mayGiveUp: false });

/**
 * A volume of cached layers. One build uses it at a time, so a tenant whose builds overlap has
 * several. A build can write anything to it, so only builds of one tenant and scope share it.
 */
@Entity('build_caches')
@OutlivesTenant()
export class BuildCache {
  @PrimaryGeneratedColumn('uuid') id!: string;
  @Index() @Column('uuid') tenantId!: string;
  @Column('text') scope!: string;
  @Column('uuid') hostId!: string;
  /** The build that is using it. */
  @Index() @Column('uuid', { nullable: true }) buildId!: string | null;
  /** The name of the image that was last built with it. */
  @Column('text') imageName!: string;
  /** Null once the cache is being removed. */
  @Column('timestamptz', { nullable: true }) usedAt!: Date | null;
}
