import { Column, Entity, Index, PrimaryGeneratedColumn, VirtualColumn } from 'typeorm';
import { workKind } from '#reconcile';

/** As a transfer, it backs off while Vault is down. */
export const CREDENTIAL_COPY = workKind('credential-copy', 'delivery', {
  mayGiveUp: false,
  isTransfer: true,
});

/**
 * The entry in Vault of one database or cache. The row outlives that resource and its tenant until
 * the entry is removed, so no deletion waits for Vault.
 */
@Entity('credential_copies')
export class CredentialCopy {
  @PrimaryGeneratedColumn('uuid') id!: string;
  @Index({ unique: true }) @Column('uuid') datastoreId!: string;
  /** Inside the mount. */
  @Column('text') path!: string;

  // What was last observed. The first two are null until the entry has been seen.
  @Column('text', { nullable: true }) mount!: string | null;
  /** The `fingerprintOf` the connection that the entry holds. */
  @Column('text', { nullable: true }) fingerprint!: string | null;
  @Column('text', { nullable: true }) error!: string | null;
}

export type CopyState = Omit<CredentialCopy, 'datastoreId'>;

/** Reads a datastore's `CopyState` in the same statement as its row. */
export const CopyStateColumn = (): PropertyDecorator =>
  VirtualColumn('json', {
    query: (alias) => `
      SELECT json_build_object(
        'id', kept.id, 'path', kept.path, 'mount', kept.mount,
        'fingerprint', kept.fingerprint, 'error', kept.error)
      FROM credential_copies kept WHERE kept.datastore_id = ${alias}.id`,
  });
