import { Column, Entity, ForeignKey, PrimaryColumn } from 'typeorm';
import { workKind } from '#reconcile';

/** Removes unused images from a host whose disk is nearly full. The resource is the host. */
export const IMAGE_CLEANUP = workKind('image-cleanup', 'pull', { mayGiveUp: false });

/** A public image that a pull of ours brought to a host. No other image is ever removed. */
@Entity('pulled_images')
export class PulledImage {
  @ForeignKey('hosts', { onDelete: 'CASCADE' }) @PrimaryColumn('uuid') hostId!: string;
  /** In the form that the engine lists: `repository:tag` or `repository@digest`. */
  @PrimaryColumn('text') name!: string;
  /** If the name has come to mean another image, someone else has put that one there. */
  @Column('text') imageId!: string;
  /** When the image was pulled, or a launch last needed it, to within a minute. */
  @Column('timestamptz') usedAt!: Date;
  /** When its registry last did not serve the image. */
  @Column('timestamptz', { nullable: true }) unservedAt!: Date | null;
}
