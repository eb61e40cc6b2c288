import { Column, Entity, PrimaryColumn } from 'typeorm';
import { Resealed } from '#platform';

/** A key of the installation itself. It is made when it is first needed, and never changes. */
@Entity('own_keys')
@Resealed('sealed_key')
export class OwnKey {
  @PrimaryColumn('uuid') id!: string;
  @Column('text', { unique: true }) purpose!: string;
  /** Self-signed, as PEM. */
  @Column('text') certificate!: string;
  @Column('bytea') sealedKey!: Buffer;
}
