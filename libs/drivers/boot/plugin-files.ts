import { posix } from 'node:path';
import { VPC_API_ADDRESS } from '#platform';
import { nameOf } from '../docker/labels.js';
import { helperContainer, ownerOfHelper } from '../docker/helper-containers.js';
import { Labels } from '../docker/labels.js';
import { readScript } from '../docker/scripts.js';
import { isolationRules, mainTableOf } from '../network/firewall-rules.js';
import { loopAccess, loopHelper } from '../storage/disk-helpers.js';

const BOOT_SCRIPT = readScript('boot/scripts/boot.sh');

export interface BootSpec {
  hostId: string;
  /** The host's nftables rules. */
  rules: string;
  /** Where the engine listens, as a path on its own host. */
  socketPath: string;
}

/** All of the plugin's files but its programs, by path in its archive. */
export function pluginFilesOf(spec: BootSpec, labels: Labels, dataRoot: string) {
  const { bridgePrefix } = labels;
  const socket = posix.parse(spec.socketPath);
  const helperOwner = { id: spec.hostId, work: 'boot' };
  const owner = ownerOfHelper(helperOwner);
  const diskHelper = loopHelper(
    helperOwner,
    helperOwner,
    loopAccess(dataRoot),
    'open_unencrypted_disks',
  );
  const env = {
    PATH: '/bin',
    TABLE: mainTableOf(bridgePrefix),
    API_ADDRESS: VPC_API_ADDRESS,
    ENGINE: `/engine/${socket.base}`,
    DISK_HELPER: nameOf(owner),
    OUR_CONTAINERS: encodeURIComponent(JSON.stringify({ ...labels.filter(), status: ['exited'] })),
  };
  const config = {
    description: "Restores Cloudyard's firewall before any container starts, and then its disks",
    entrypoint: ['/bin/sh', '/boot.sh'],
    env: Object.entries(env).map(([name, value]) => ({ name, value })),
    // Docker calls no plugin of this type, and only waits for its socket.
    interface: { types: ['docker.cloudyardboot/1.0'], socket: 'boot.sock' },
    network: { type: 'host' },
    linux: { capabilities: ['CAP_NET_ADMIN'] },
    // The bind is not recursive, since the plugin would otherwise keep containers' mounts busy.
    mounts: [{ type: 'bind', source: socket.dir, destination: '/engine', options: ['bind'] }],
  };
  return {
    'config.json': JSON.stringify(config),
    'rootfs/boot.sh': BOOT_SCRIPT,
    'rootfs/disk-helper.json': JSON.stringify({
      ...helperContainer(diskHelper),
      Labels: labels.of(owner),
    }),
    'rootfs/rules.nft': `${spec.rules}\n`,
    'rootfs/isolation.nft': `${isolationRules(bridgePrefix)}\n`,
  };
}
