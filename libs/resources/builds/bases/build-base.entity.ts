import { Column, Entity, Index, PrimaryGeneratedColumn } from 'typeorm';
import { workKind } from '#reconcile';

/** Unpacks a base, and removes it once it has not been used for a while. */
export const BUILD_BASE = workKind('build-base', 'pull', { mayGiveUp: false, isTransfer: true });

/** Has the operator's chosen bases unpacked before a build needs them. The resource is a host. */
export const COMMON_BASES = workKind('common-bases', 'maintenance', {
  mayGiveUp: false,
  isOnEveryHost: true,
});

/**
 * An image of one host, unpacked into a volume that builds mount read-only. Its layers are also in
 * the image store. Tenants share it, but a build gets it only if its tenant may run the image.
 */
@Entity('build_bases')
@Index(['hostId', 'imageId'], { unique: true, where: 'used_at IS NOT NULL' })
export class BuildBase {
  @PrimaryGeneratedColumn('uuid') id!: string;
  @Column('uuid') hostId!: string;
  /** The image's id in the host's engine. */
  @Column('text') imageId!: string;
  /** The digests of its config and then of its layers, once all of them are stored. */
  @Column('text', { array: true, nullable: true }) blobDigests!: string[] | null;
  @Column('boolean', { default: false }) isUnpacked!: boolean;
  /** Why the last attempt did not unpack it. */
  @Column('text', { nullable: true }) statusReason!: string | null;
  /** Null once the base is being removed. */
  @Column('timestamptz', { nullable: true }) usedAt!: Date | null;
}
