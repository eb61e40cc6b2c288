import { Column, Entity, ForeignKey, Index, PrimaryColumn, Unique } from 'typeorm';
import { BlocksTenantDeletion, Owned } from '#platform';
import type { Hook } from '#platform';
import { workKind } from '#reconcile';

/** Brings a stored image to a host. It shares the rows and the waiters of pulls. */
export const IMAGE_FETCH = workKind('image-fetch', 'pull', { mayGiveUp: true, isTransfer: true });
/** Removes what the store no longer keeps. The resource is the installation. */
export const IMAGE_RETENTION = workKind('image-retention', 'maintenance', { mayGiveUp: false });

/**
 * Each handler names the images that its resources of one tenant need. The store neither expires
 * nor deletes those. Both roles call this, so a handler must be a provider of both.
 */
export const IMAGES_IN_USE: Hook<[tenantId: string], string[]> = { name: 'images in use' };

/** An image that a tenant has built or pushed. */
@Entity('stored_images')
@BlocksTenantDeletion('image')
@Unique(['tenantId', 'name', 'digest'])
export class StoredImage extends Owned {
  @Column('text') name!: string;
  /** That of its manifest. */
  @Column('text') digest!: string;
  @Column('text', { array: true }) tags!: string[];
  @Column('text') mediaType!: string;
  @Column('text') configDigest!: string;
  /** Lowest first. */
  @Column('text', { array: true }) layerDigests!: string[];
  @Column('bigint') sizeBytes!: number;
  @Column('integer', { array: true }) exposedPorts!: number[];
  /** Images that it was built on. A host that has one of them needs fewer of its layers. */
  @Column('text', { array: true }) bases!: string[];
  /** When it was stored, launched or found in use, to within a minute. */
  @Column('timestamptz') usedAt!: Date;
}

/** A name that a host's engine has been given for a stored image. */
@Entity('loaded_images')
export class LoadedImage {
  @ForeignKey('hosts', { onDelete: 'CASCADE' }) @PrimaryColumn('uuid') hostId!: string;
  @PrimaryColumn('text') name!: string;
  /** Null once the store has dropped the image. The host then drops it too. */
  @Index()
  @ForeignKey(() => StoredImage, { onDelete: 'SET NULL' })
  @Column('uuid', { nullable: true })
  imageId!: string | null;
}
