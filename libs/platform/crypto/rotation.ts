import { pause } from '../concurrency/timers.js';
import { BootError } from '../config/settings.js';
import type { Database } from '../database/database.js';
import { log } from '../ops/log.js';
import { KeyHolder } from './key-holder.entity.js';
import { KEYRING_POLL_MS } from './keyring.js';
import { resealedColumns } from './resealed.js';
import type { ResealedColumn } from './resealed.js';
import { PREFIX_BYTES, prefixOf } from './root-keys.js';
import type { RootKeys } from './root-keys.js';
import { sealFor } from './sealed-box.js';
import { lockKeyring, storeKeyring } from './stored-keyring.js';
import type { MasterKeys } from './stored-keyring.js';

const BATCH_ROWS = 200;
/**
 * A process without a heartbeat for this long is not waited for. Its sealed keyring is kept for it.
 */
const HEARTBEAT_TIMEOUT_MS = 3 * KEYRING_POLL_MS;
const POLL_MS = 100;

/**
 * Makes `CLOUDYARD_NEXT_MASTER_KEY` the master key in one transaction, and then reseals everything
 * stored under a new generation. If the rotation is interrupted at any point, everything stays
 * readable and it can be rerun.
 */
export async function rotateMasterKey(db: Database, settings: Required<MasterKeys>) {
  if (settings.CLOUDYARD_NEXT_MASTER_KEY.equals(settings.CLOUDYARD_MASTER_KEY)) {
    throw new BootError('CLOUDYARD_NEXT_MASTER_KEY must differ from CLOUDYARD_MASTER_KEY.');
  }
  const roots = await db.transaction(() => switchKey(db, settings));
  log.info({ generation: roots.latest }, 'the next master key is in force');
  while (await isAnyBehind(db, roots.latest)) await pause(POLL_MS);
  const counts = { resealed: 0, damaged: 0 };
  for (const column of resealedColumns) {
    for await (const outcome of reseal(db, roots, column)) counts[outcome]++;
  }
  return counts;
}

async function switchKey(db: Database, settings: Required<MasterKeys>): Promise<RootKeys> {
  const { masterKey, roots: before } = await lockKeyring(db, settings);
  if (masterKey.equals(settings.CLOUDYARD_NEXT_MASTER_KEY)) return before;
  const roots = before.withNewGeneration();
  await storeKeyring(db, roots, settings.CLOUDYARD_NEXT_MASTER_KEY);
  const holders = db.unscoped(KeyHolder);
  for (const { publicKey, proof } of await holders.find()) {
    if (proof !== before.digest(publicKey)) continue;
    const sealedKeyring = sealFor(publicKey, roots.keys);
    await holders.update({ publicKey }, { sealedKeyring, proof: roots.digest(publicKey) });
  }
  return roots;
}

async function isAnyBehind(db: Database, generation: number): Promise<boolean> {
  const behind = await db.query(
    `SELECT 1 FROM key_holders WHERE generation < $1 AND parcel IS NOT NULL
       AND seen_at > now() - $2 * interval '1 millisecond'`,
    [generation, HEARTBEAT_TIMEOUT_MS],
  );
  return behind.length > 0;
}

/**
 * Each row is updated by itself, and only if it is unchanged, so no request is blocked or
 * overwritten.
 */
async function* reseal(db: Database, roots: RootKeys, { entity, column, context }: ResealedColumn) {
  const table = db.unscoped(entity).metadata.tableName;
  for (let after: string | undefined; ;) {
    const rows = await db.query<{ id: string; sealed: Buffer; context: string }>(
      `SELECT id, "${column}" AS sealed, ${context} AS context FROM "${table}"
       WHERE substring("${column}" FOR ${PREFIX_BYTES}) < $1 ${after ? 'AND id > $2' : ''}
       ORDER BY id LIMIT ${BATCH_ROWS}`,
      [prefixOf(roots.latest), ...(after ? [after] : [])],
    );
    if (rows.length === 0) return;
    for (const row of rows) {
      after = row.id;
      let value: unknown;
      try {
        value = roots.open(row.sealed, row.context);
      } catch (err) {
        log.warn({ err, table, id: row.id }, 'a stored value does not open, and is left as it is');
        yield 'damaged' as const;
        continue;
      }
      const changed = await db.query(
        `UPDATE "${table}" SET "${column}" = $3 WHERE id = $1 AND "${column}" = $2 RETURNING 1`,
        [row.id, row.sealed, roots.seal(value, row.context)],
      );
      if (changed.length > 0) yield 'resealed' as const;
    }
  }
}
