import { Column, Entity, PrimaryColumn } from 'typeorm';

/** Marks a repository's images on a host as private, and names a tenant who may run them. */
@Entity('image_grants')
export class ImageGrant {
  @PrimaryColumn('uuid') hostId!: string;
  @PrimaryColumn('text') repository!: string;
  @PrimaryColumn('uuid') tenantId!: string;
  /** False from before a pull with credentials until the registry has accepted them. */
  @Column('boolean') isProven!: boolean;
}
