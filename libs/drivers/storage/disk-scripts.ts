import { readScript } from '../docker/scripts.js';

/** The script has printed a sentence about the disk, and a retry will not fix the problem. */
export const EXIT_FAULT = 65;
/** The host's kernel or the helper's image lacks a feature. */
export const EXIT_HOST_UNABLE = 69;
/** The disk could not be unmounted for growing, because something still uses it. */
export const EXIT_IN_USE = 73;
/** A plain volume was written to while it was exported. */
export const EXIT_CHANGED_MEANWHILE = 75;
/** The scripts get these as environment variables. */
export const EXIT_CODES = { EXIT_FAULT, EXIT_HOST_UNABLE, EXIT_IN_USE, EXIT_CHANGED_MEANWHILE };

/** The functions of `PLAIN_SCRIPT` that a helper can run. */
export type PlainCommand = 'measure_usage' | 'export_plain_volume' | 'import_archive';
/** The functions of `XFS_SCRIPT` and `FSCRYPT_SCRIPT` that a helper can run. */
export type LoopCommand =
  | 'create_disk'
  | 'open_disk'
  | 'grow_disk'
  | 'destroy_disk'
  | 'test_disk'
  | 'export_loop_disk'
  | 'open_unencrypted_disks';

const joinScripts = (...names: string[]) =>
  names.map((name) => readScript(`storage/scripts/${name}`)).join('\n');

/** Joins files that define functions with `main.sh`, which runs one of those functions. */
const scriptOf = (...names: string[]) => joinScripts(...names, 'main.sh');

export const USAGE_ON_REQUEST_SCRIPT = joinScripts('usage.sh', 'usage-on-request.sh');
export const PLAIN_SCRIPT = scriptOf('usage.sh', 'archive.sh');
export const XFS_SCRIPT = scriptOf(
  'xfs.sh',
  'loop-disk.sh',
  'all-disks.sh',
  'usage.sh',
  'archive.sh',
);
export const FSCRYPT_SCRIPT = scriptOf('fscrypt.sh', 'loop-disk.sh', 'usage.sh', 'archive.sh');
