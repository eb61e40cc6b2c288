import { Column, Entity, Index, PrimaryColumn } from 'typeorm';
import { Retained } from '../database/retention.js';

/**
 * A running process that holds the keyring. A rotation uses this row to hand the process a new
 * keyring that nobody else can read.
 */
@Entity('key_holders')
@Retained(7, 'seen_at')
export class KeyHolder {
  /** An X25519 public key. The private key exists only in that process's memory. */
  @PrimaryColumn('text') publicKey!: string;
  /**
   * The HMAC of `publicKey` under the latest generation, so that write access to this table is not
   * enough to get a keyring.
   */
  @Column('text') proof!: string;
  /** The new keyring, in a sealed box for `publicKey`. Running servers read the column by this name. */
  @Column('bytea', { name: 'parcel', nullable: true }) sealedKeyring!: Buffer | null;
  /** The latest generation that the process has. */
  @Column('integer') generation!: number;
  @Index() @Column('timestamptz', { default: () => 'now()' }) seenAt!: Date;
}
