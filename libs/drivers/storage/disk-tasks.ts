import type Docker from 'dockerode';
import type { DataKey } from '#platform';
import { SYSTEM_IMAGE_PREFIX } from '../docker/images.js';
import type { Owner } from '../docker/labels.js';
import { TaskFailed } from '../tasks.js';
import type { Runner, Task } from '../tasks.js';
import {
  EXIT_CODES,
  EXIT_FAULT,
  FSCRYPT_SCRIPT,
  PLAIN_SCRIPT,
  XFS_SCRIPT,
} from './disk-scripts.js';
import type { LoopCommand, PlainCommand } from './disk-scripts.js';

/** A tenant's volume. Without a loop device it is a plain Docker volume, and has no size. */
export interface Disk {
  id: string;
  isLoop: boolean;
  /** If its files are encrypted. */
  key?: DataKey;
}

/** Something is wrong that trying again will not mend. The message is for the tenant. */
export class DiskFault extends Error {}

/** The Docker volume that containers mount. */
export const volumeOf = (id: string): Owner => ({ kind: 'volume', id });
/** An empty Docker volume, made before the disk and removed after, so that a sweep can find it. */
export const markerOf = (id: string): Owner => ({ kind: 'volume.disk', id });

/** Disks are in no Docker volume, which `docker volume prune` would take to be unused. */
export const shelfIn = (dataRoot: string): string => `${dataRoot}/cloudyard-disks`;

const IMAGE = `${SYSTEM_IMAGE_PREFIX}disks`;
/** AES-256-XTS takes two keys. */
const FSCRYPT_KEY_BYTES = 64;

/** A helper that works on files that are already mounted. */
export const diskTask = (
  runner: Runner,
  grants: Docker.HostConfig,
  command: PlainCommand,
  ...args: string[]
): Task => ({
  runner,
  grants,
  image: IMAGE,
  cmd: ['bash', '-c', PLAIN_SCRIPT, 'helper', command, ...args],
  env: EXIT_CODES,
});

/** A helper that works on the filesystem of a loop disk. */
export const filesystemTask = (
  { id, key }: Pick<Disk, 'id' | 'key'>,
  runner: Runner,
  grants: Docker.HostConfig,
  command: LoopCommand,
  ...args: string[]
): Task => ({
  runner,
  grants,
  image: IMAGE,
  cmd: ['bash', '-c', key ? FSCRYPT_SCRIPT : XFS_SCRIPT, 'helper', command, ...args],
  env: { ...EXIT_CODES, DISK_ID: id },
  secret: key?.derive('fscrypt', FSCRYPT_KEY_BYTES).toString('base64'),
});

/** Loop devices and no others, and mounts under the shelf that reach the host. */
export const mounting = (dataRoot: string, ...more: Docker.MountSettings[]): Docker.HostConfig => ({
  Init: true,
  CapAdd: ['SYS_ADMIN', 'DAC_OVERRIDE'],
  SecurityOpt: ['apparmor=unconfined', 'label=disable'],
  DeviceCgroupRules: ['b 7:* rw', 'c 10:237 rw'],
  // Unlike `Mounts`, this makes the directory if it is missing.
  Binds: [`${shelfIn(dataRoot)}:/disks:rshared`],
  Mounts: [{ Type: 'bind', Source: '/dev', Target: '/dev' }, ...more],
});

export function asFault(error: unknown): never {
  const isFault = error instanceof TaskFailed && error.exitCode === EXIT_FAULT;
  throw isFault ? new DiskFault(error.output.trim().split('\n').at(-1)) : error;
}
