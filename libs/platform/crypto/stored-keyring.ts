import { FOR_UPDATE } from '../database/row-locks.js';
import { BootError } from '../config/settings.js';
import type { Database } from '../database/database.js';
import { Installation } from '../database/installation.entity.js';
import { RootKeys } from './root-keys.js';
import { MasterKey } from './sealer.js';

const CONTEXT = 'keyring';

export interface MasterKeys {
  CLOUDYARD_MASTER_KEY: Buffer;
  CLOUDYARD_NEXT_MASTER_KEY?: Buffer;
}

const digestOf = (masterKey: Buffer) => new MasterKey(masterKey).digest('installation');

type Queryable = Pick<Database, 'query'>;

export async function storeKeyring(db: Queryable, roots: RootKeys, masterKey: Buffer) {
  await db.query('UPDATE installation SET keyring = $1, master_key_digest = $2', [
    new MasterKey(masterKey).seal(roots.keys, CONTEXT),
    digestOf(masterKey),
  ]);
}

/** Seals what `Keyring.exportKeys` gave under any master key, which then is the installation's. */
export const restoreKeyring = (db: Queryable, keys: readonly string[], masterKey: Buffer) =>
  storeKeyring(db, new RootKeys(keys), masterKey);

/**
 * Opens the keyring with whichever of the two settings is the current master key, and creates the
 * keyring if there is none. No rotation can start until the transaction ends.
 */
export async function lockKeyring(db: Database, settings: MasterKeys) {
  const { keyring, masterKeyDigest } = await db
    .unscoped(Installation)
    .findOneOrFail({ where: {}, lock: FOR_UPDATE });
  const masterKey = [settings.CLOUDYARD_MASTER_KEY, settings.CLOUDYARD_NEXT_MASTER_KEY].find(
    (key) => key && (masterKeyDigest === null || masterKeyDigest === digestOf(key)),
  );
  if (!masterKey) {
    throw new BootError(
      'CLOUDYARD_MASTER_KEY is not the key that this database was set up with, or last rotated to. Use that key.',
    );
  }
  if (keyring) {
    const keys = new MasterKey(masterKey).open(keyring, CONTEXT) as string[];
    return { masterKey, roots: new RootKeys(keys) };
  }
  const roots = new RootKeys([masterKey.toString('base64')]).withNewGeneration();
  await storeKeyring(db, roots, masterKey);
  return { masterKey, roots };
}
