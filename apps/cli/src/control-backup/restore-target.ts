import { existsSync, readdirSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { BootError, firstFewOf } from '#platform';
import { DataFolder, RESTORE_MARKER } from '../local/data-folder.js';
import { isRunningProcess } from '../local/pid-files.js';

/** All that a restore writes. The folder may hold anything else, such as a copy of `blobs`. */
const WRITTEN = ['postgres', 'postgres.partial', 'secrets', 'cloudyard.env'];

function holdsSomething(path: string): boolean {
  return existsSync(path) && !(path.endsWith('secrets') && readdirSync(path).length === 0);
}

/** Throws unless the folder holds no installation, or only what an interrupted restore has left. */
export function assertMayRestoreInto(path: string): void {
  const marker = join(path, RESTORE_MARKER);
  if (existsSync(marker)) {
    if (!isRunningProcess(marker, 'control-backup')) return;
    throw new BootError(`Another restore into ${path} is running.`);
  }
  const found = WRITTEN.filter((name) => holdsSomething(join(path, name)));
  if (found.length === 0) return;
  throw new BootError(
    `The data folder ${path} is not empty: it has ${firstFewOf(found)}. ` +
      'Move it aside, or name a new folder with --data.',
  );
}

/** Runs `fill` on the data folder. If that fails, nothing of what it wrote stays. */
export async function fillDataFolder<T>(path: string, fill: (data: DataFolder) => Promise<T>) {
  assertMayRestoreInto(path);
  const clear = () => {
    for (const name of WRITTEN) rmSync(join(path, name), { recursive: true, force: true });
  };
  const marker = DataFolder.open(path).file(RESTORE_MARKER);
  writeFileSync(marker, `${process.pid}\n`, { flush: true });
  clear();
  let result: T;
  try {
    result = await fill(DataFolder.open(path));
  } catch (error) {
    clear();
    rmSync(marker);
    throw error;
  }
  rmSync(marker);
  return result;
}
