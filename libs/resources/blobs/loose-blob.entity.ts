import { Column, Entity, Index, PrimaryColumn } from 'typeorm';

/**
 * A folder of the blob store that no row owns: it is still being written, or its owner has been
 * deleted.
 */
@Entity('loose_blobs')
export class LooseBlob {
  @PrimaryColumn('text') folder!: string;
  /** A process that is writing or reading the blob keeps postponing this. */
  @Index() @Column('timestamptz') dueAt!: Date;
  /** The removal has begun, so no row can come to own the blob. */
  @Column('boolean', { default: false }) isBeingRemoved!: boolean;
}
