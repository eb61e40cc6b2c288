import { Column, Entity, PrimaryGeneratedColumn } from 'typeorm';
import type { DataSource } from 'typeorm';
import { BootError } from '../config/settings.js';
import type { WorkerKey } from '../crypto/worker-key.js';
import type { Database } from './database.js';

/** The single row that tells this installation's containers, networks and Redis keys from others'. */
@Entity('installation')
export class Installation {
  @PrimaryGeneratedColumn('uuid') id!: string;
  @Column('text', { nullable: true }) masterKeyDigest!: string | null;
  /** The `Keyring`, sealed under the master key. */
  @Column('bytea', { nullable: true }) keyring!: Buffer | null;
  @Column('text', { nullable: true }) workerKeyDigest!: string | null;
  /**
   * The key with which `sealFor` seals values that only workers can open. Null until a worker has
   * started.
   */
  @Column('text', { nullable: true }) workerPublicKey!: string | null;
  /** The Postgres timeline that was last observed. See `TimelineCheck`. */
  @Column('text', { nullable: true }) timeline!: string | null;
  /** The key of the blob that marks a blob store as this installation's. Null until a store is used. */
  @Column('text', { nullable: true }) blobMarker!: string | null;
}

/**
 * The first worker records its key. A later worker with another key is refused, since it could open
 * no sealed value.
 */
export async function openInstallation(
  dataSource: DataSource,
  workerKey?: WorkerKey,
): Promise<Installation> {
  const digest = workerKey?.digest('installation');
  await dataSource.query(
    `UPDATE installation SET worker_key_digest = $1, worker_public_key = $2
     WHERE worker_public_key IS NULL AND coalesce(worker_key_digest, $1) = $1`,
    [digest, workerKey?.keyPair.publicKey],
  );
  const installation = await dataSource.manager.findOneByOrFail(Installation, {});
  if (workerKey && installation.workerKeyDigest !== digest) {
    throw new BootError(
      'CLOUDYARD_WORKER_KEY is not the key that this database was set up with. Use that key.',
    );
  }
  return installation;
}

/** Reads the key afresh, since the first worker may have started after this process did. */
export async function readWorkerPublicKey(db: Database): Promise<string | null> {
  return (await db.unscoped(Installation).findOneByOrFail({})).workerPublicKey;
}
