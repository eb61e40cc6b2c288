import { Column, Entity, PrimaryGeneratedColumn } from 'typeorm';
import type { DataSource } from 'typeorm';
import { BootError } from '../config/settings.js';
import type { WorkerKey } from '../crypto/worker-key.js';

/** The single row that tells this installation's containers, networks and Redis keys from others'. */
@Entity('installation')
export class Installation {
  @PrimaryGeneratedColumn('uuid') id!: string;
  @Column('text', { nullable: true }) masterKeyDigest!: string | null;
  /** The `Keyring`, sealed under the master key. */
  @Column('bytea', { nullable: true }) keyring!: Buffer | null;
  @Column('text', { nullable: true }) workerKeyDigest!: string | null;
  /** What `sealFor` seals with, for workers alone to open. Null until one has started. */
  @Column('text', { nullable: true }) workerPublicKey!: string | null;
  /** The Postgres history that the rows were last known to be of. */
  @Column('text', { nullable: true }) timeline!: string | null;
  /** The key that shows a blob store to be this installation's. Null until one is used. */
  @Column('text', { nullable: true }) blobMarker!: string | null;
}

/** The first worker records its key. A later one with another key could open nothing. */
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
