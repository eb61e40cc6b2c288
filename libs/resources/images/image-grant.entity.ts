import { Column, Entity, Index, PrimaryColumn } from 'typeorm';
import { OutlivesTenant } from '#platform';

/**
 * One tenant's pull of a private image. The grant outlives the workload that needed it, as the
 * image does.
 */
@Entity('image_grants')
@OutlivesTenant()
@Index(['hostId', 'repository'])
export class ImageGrant {
  @PrimaryColumn('uuid') id!: string;
  @PrimaryColumn('uuid') hostId!: string;
  @Column('uuid') tenantId!: string;
  @Column('text') repository!: string;
  /** The tag that the pull brought, and that is private from then on. Null if it brought none. */
  @Column('text', { nullable: true }) tag!: string | null;
  /** The registry has let this tenant pull. False from before the pull until then. */
  @Column('boolean') isProven!: boolean;
}
