import { Column, Entity, ForeignKey, Index, PrimaryColumn } from 'typeorm';
import type { StoredBlob } from '#platform';

/** A layer, a config or a manifest. It is kept once, however many tenants have it. */
@Entity('image_blobs')
export class ImageBlob {
  /** Computed from the bytes, as is `diffId`. Neither is ever taken from a tenant. */
  @PrimaryColumn('text') digest!: string;
  /** The digest of the bytes once they are unzipped, by which an engine knows a layer. */
  @Column('text') diffId!: string;
  @Column('jsonb') blob!: StoredBlob;
}

/** Keeps a blob from being removed. A tenant can read and name only the blobs that it has a use of. */
@Entity('image_blob_uses')
@Index(['tenantId', 'digest'])
export class ImageBlobUse {
  /** An image or an unpacked base. A tenant itself holds what it has uploaded for a coming image. */
  @PrimaryColumn('uuid') holderId!: string;
  @Index() @ForeignKey(() => ImageBlob) @PrimaryColumn('text') digest!: string;
  @Column('uuid', { nullable: true }) tenantId!: string | null;
  @Column('timestamptz', { nullable: true }) expiresAt!: Date | null;
}
