import type Docker from 'dockerode';
import type { DataKey } from '#platform';
import { DockerError } from '../docker/docker-errors.js';
import { HelperFailed } from '../docker/helper-containers.js';
import type { HelperOwner, HelperSpec } from '../docker/helper-containers.js';
import { SYSTEM_IMAGE_PREFIX } from '../docker/images.js';
import type { Owner } from '../docker/labels.js';
import {
  EXIT_CODES,
  EXIT_FAULT,
  FSCRYPT_SCRIPT,
  PLAIN_SCRIPT,
  XFS_SCRIPT,
} from './disk-scripts.js';
import type { LoopCommand, PlainCommand } from './disk-scripts.js';

/**
 * A tenant's volume. Without a loop device it is a plain Docker volume, whose size is not enforced.
 */
export interface Disk {
  id: string;
  isLoop: boolean;
  /** Set if the disk's files are encrypted. */
  key?: DataKey;
}

/** A problem that a retry will not fix. The message is for the tenant. */
export class DiskFault extends Error {}

/** The Docker volume that containers mount. */
export const volumeOf = (id: string): Owner => ({ kind: 'volume', id });
/**
 * An empty Docker volume that is created before the disk and removed after it, so that a sweep can
 * find the disk.
 */
export const diskMarkerOf = (id: string): Owner => ({ kind: 'volume.disk', id });

/**
 * Disks are kept outside Docker volumes, because `docker volume prune` would treat such a volume as
 * unused.
 */
export const disksDirectoryIn = (dataRoot: string): string => `${dataRoot}/cloudyard-disks`;

const IMAGE = `${SYSTEM_IMAGE_PREFIX}disks`;
/** AES-256-XTS takes two keys. */
const FSCRYPT_KEY_BYTES = 64;

/** A helper that works on files that are already mounted. */
export const plainHelper = (
  helperOwner: HelperOwner,
  hostConfig: Docker.HostConfig,
  command: PlainCommand,
  ...args: string[]
): HelperSpec => ({
  helperOwner,
  hostConfig,
  image: IMAGE,
  cmd: ['bash', '-c', PLAIN_SCRIPT, 'helper', command, ...args],
  env: EXIT_CODES,
});

/** A helper that works on the filesystem of a loop disk. */
export const loopHelper = (
  { id, key }: Pick<Disk, 'id' | 'key'>,
  helperOwner: HelperOwner,
  hostConfig: Docker.HostConfig,
  command: LoopCommand,
  ...args: string[]
): HelperSpec => ({
  helperOwner,
  hostConfig,
  image: IMAGE,
  cmd: ['bash', '-c', key ? FSCRYPT_SCRIPT : XFS_SCRIPT, 'helper', command, ...args],
  env: { ...EXIT_CODES, DISK_ID: id },
  secret: key?.derive('fscrypt', FSCRYPT_KEY_BYTES).toString('base64'),
});

/**
 * Gives a helper loop devices and no other device, and propagates its mounts under /disks to the
 * host.
 */
export const loopAccess = (
  dataRoot: string,
  ...more: Docker.MountSettings[]
): Docker.HostConfig => ({
  Init: true,
  CapAdd: ['SYS_ADMIN', 'DAC_OVERRIDE'],
  SecurityOpt: ['apparmor=unconfined', 'label=disable'],
  DeviceCgroupRules: ['b 7:* rw', 'c 10:237 rw'],
  // Unlike `Mounts`, `Binds` creates the directory if it is missing.
  Binds: [`${disksDirectoryIn(dataRoot)}:/disks:rshared`],
  Mounts: [{ Type: 'bind', Source: '/dev', Target: '/dev' }, ...more],
});

/**
 * Docker refuses to propagate a helper's mounts if the host's own mount is not shared. Docker Desktop
 * denies a path that it takes for one on the user's machine.
 */
export const isMountRefused = (error: unknown): boolean =>
  error instanceof DockerError && /not a shared mount|mounts denied/i.test(error.message);

export function throwDiskFault(error: unknown): never {
  const isFault = error instanceof HelperFailed && error.exitCode === EXIT_FAULT;
  throw isFault ? new DiskFault(error.output.trim().split('\n').at(-1)) : error;
}
