import { Injectable } from '@nestjs/common';
import { BYTES_PER_MB, SECOND_MS, TUNNEL_OVERHEAD_BYTES, TUNNEL_PORT } from '#platform';
import type { TunnelPolicy } from '#platform';
import type { ExecResult } from '../docker/exec.js';
import { SYSTEM_IMAGE_PREFIX } from '../docker/images.js';
import { Labels } from '../docker/labels.js';
import type { Owner } from '../docker/labels.js';
import { readScript, shellScript, shellVariables } from '../docker/scripts.js';
import { HostDaemons } from './host-daemons.js';
import { routingSelectors, TUNNEL_MARK, tunnelDeviceOf } from './tunnel-rules.js';

const IMAGE = `${SYSTEM_IMAGE_PREFIX}wireguard`;
const FOLDER = '/etc/tunnel';
const MEMORY_BYTES = 1024 * BYTES_PER_MB;
/** Keeps handshakes coming on an idle tunnel, so that their absence means a fault. */
const KEEPALIVE_SECONDS = 25;
/** /dev/net/tun, which the container makes for itself so that it also starts on a host without one. */
const TUN_DEVICE_RULE = 'c 10:200 rwm';
const CONFIGURE_SCRIPT = readScript('network/scripts/configure-tunnel.sh');
const startTunnel = shellScript('network/scripts/start-tunnel.sh');
const reportTunnel = shellScript('network/scripts/report-tunnel.sh');
const removeTunnel = shellScript('network/scripts/remove-tunnel.sh');

export interface TunnelSpec {
  address: string;
  peers: { address: string; publicKey: string }[];
  /** Without a policy the tunnel makes handshakes, and carries nothing. */
  policy: TunnelPolicy | null;
}

export type TunnelReport =
  | { is: 'starting' }
  | { is: 'unsupported' }
  | { is: 'failed'; error: string }
  | {
      is: 'up';
      implementation: 'kernel' | 'wireguard-go';
      publicKey: string;
      /** By the peer's public key. A peer that has made no handshake is left out. */
      handshakeAgesMs: Map<string, number>;
    };

const peersFileOf = ({ peers }: TunnelSpec) =>
  peers
    .map(
      ({ address, publicKey }) => `[Peer]
PublicKey = ${publicKey}
Endpoint = ${address}:${TUNNEL_PORT}
AllowedIPs = ${address}/32
PersistentKeepalive = ${KEEPALIVE_SECONDS}
`,
    )
    .join('');

/** Reads what `report-tunnel.sh` prints. */
function readReport({ exitCode, stdout, stderr }: ExecResult): TunnelReport {
  if (exitCode !== 0) return { is: 'failed', error: stderr.trim() || 'It did not answer in time.' };
  const [, state, publicKey] = /^(\S+)\n(?:key ([\w+/]{43}=)\n)?/.exec(stdout) ?? [];
  if (state === 'unsupported') return { is: state };
  if (!publicKey || (state !== 'kernel' && state !== 'wireguard-go')) return { is: 'starting' };
  const handshakes = [...stdout.matchAll(/^handshake (\S+) (\d+)$/gm)];
  const handshakeAgesMs = new Map(
    handshakes.map(([, key = '', seconds]) => [key, Number(seconds) * SECOND_MS]),
  );
  return { is: 'up', implementation: state, publicKey, handshakeAgesMs };
}

/** A host's WireGuard interface. Its private key is made in its container, and is never read from there. */
@Injectable()
export class Tunnels {
  constructor(
    private readonly daemons: HostDaemons,
    private readonly labels: Labels,
  ) {}

  private get device(): string {
    return tunnelDeviceOf(this.labels.bridgePrefix);
  }

  async ensure(owner: Owner, spec: TunnelSpec): Promise<TunnelReport> {
    const { address, policy } = spec;
    const variables = {
      DEVICE: this.device,
      ADDRESS: address,
      PORT: TUNNEL_PORT,
      TABLE: TUNNEL_MARK,
      OVERHEAD: TUNNEL_OVERHEAD_BYTES,
      ROUTED_PEERS: policy?.encryptedPeers.join(' ') ?? '',
      SELECTORS: policy ? routingSelectors(policy).join('\n') : '',
    };
    const daemon = {
      owner,
      image: IMAGE,
      cmd: startTunnel(this.device),
      files: {
        [`${FOLDER}/variables`]: shellVariables(variables),
        [`${FOLDER}/peers.conf`]: peersFileOf(spec),
        [`${FOLDER}/configure.sh`]: CONFIGURE_SCRIPT,
      },
      hostConfig: {
        CapAdd: ['NET_ADMIN', 'MKNOD'],
        DeviceCgroupRules: [TUN_DEVICE_RULE],
        Memory: MEMORY_BYTES,
      },
    };
    const result = await this.daemons.configure(daemon, reportTunnel(this.device));
    return result ? readReport(result) : { is: 'starting' };
  }

  /** Removes the container with its private key, and then the interface and its routing rules. */
  async remove(owner: Owner): Promise<void> {
    await this.daemons.remove(owner, removeTunnel(this.device, TUNNEL_MARK));
  }
}
