// The guest's system disk. It needs a package mirror, so it is made before the drill enters the sandbox.
import {
  cpSync,
  existsSync,
  mkdirSync,
  mkdtempSync,
  readFileSync,
  renameSync,
  rmSync,
} from 'node:fs';
import { join, resolve } from 'node:path';
import { digestOf } from '#dist/apps/cli/src/local/digest.js';
import { ensurePrograms } from '#dist/apps/cli/src/local/index.js';
import { run } from '#dist/apps/cli/src/local/programs.js';
import { DEBIAN_KEYRING, debianMirror } from '#dist/libs/drivers/system-images/root-filesystem.js';

const CACHE = resolve('node_modules/.cache/cloudyard');
const CONFIGURE = new URL('configure.sh', import.meta.url).pathname;
const PACKAGES = [
  ...['linux-image-cloud-amd64', 'systemd-sysv', 'systemd-resolved', 'udev', 'dbus'],
  ...['docker.io', 'docker-cli', 'apparmor', 'nftables', 'iproute2'],
];

/** Holds `system.img`, `vmlinuz` and `initrd.img`. */
export const GUEST_FOLDER = join(
  CACHE,
  `guest-${digestOf(`${PACKAGES} ${readFileSync(CONFIGURE, 'utf8')}`)}`,
);

export async function fetchAhead() {
  await ensurePrograms({
    'qemu-system-x86_64': 'qemu-system-x86',
    'mkfs.ext4': 'e2fsprogs',
    mmdebstrap: 'mmdebstrap',
  });
  if (existsSync(GUEST_FOLDER)) return;
  console.error('Installing Debian 13 on the disk of a guest');
  mkdirSync(CACHE, { recursive: true });
  const folder = mkdtempSync(join(CACHE, 'partial-'));
  try {
    await install(join(folder, 'root'), join(folder, 'guest'));
    renameSync(join(folder, 'guest'), GUEST_FOLDER);
  } finally {
    rmSync(folder, { recursive: true });
  }
}

async function install(root, guest) {
  // In a mount namespace of its own, so that a failure leaves nothing mounted in the folder.
  await run([
    ...['unshare', '--mount', 'mmdebstrap', '--variant=minbase', `--keyring=${DEBIAN_KEYRING}`],
    ...[`--include=${PACKAGES}`, `--customize-hook=chroot "$1" sh <'${CONFIGURE}'`],
    ...['trixie', root, ...(await debianMirror())],
  ]);
  mkdirSync(guest);
  for (const file of ['vmlinuz', 'initrd.img']) {
    cpSync(join(root, file), join(guest, file), { dereference: true });
  }
  await run(['mkfs.ext4', '-q', '-d', root, join(guest, 'system.img'), '3G']);
}
