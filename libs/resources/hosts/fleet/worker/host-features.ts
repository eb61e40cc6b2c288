import type { HostFeatures } from '#drivers';
import { VPC_API_ADDRESS } from '#platform';
import type { HostWarning } from '../host-warning.js';

// What follows from a host's features. All of it is pure.

/** Docker gave containers this many until version 29, which gives them 1024. */
const USUAL_OPEN_FILES = 1_048_576;
const TOO_FEW_OPEN_FILES = 4096;

export const NFTABLES_BACKEND: HostWarning = {
  code: 'nftables_backend',
  problem: "Docker's nftables back end has no Swarm, so this host cannot work with other hosts.",
  remedy: 'Set "firewall-backend": "iptables" in /etc/docker/daemon.json, and restart Docker.',
};

/** The hard limit is the engine's own, and a container cannot be given more. */
export const openFilesLimitOf = ({ openFiles: { soft, hard } }: HostFeatures): number | null =>
  soft < TOO_FEW_OPEN_FILES && soft < hard ? Math.min(hard, USUAL_OPEN_FILES) : null;

export function warningsOf(features: HostFeatures, relayPort: number): HostWarning[] {
  const warnings: HostWarning[] = [];
  if (!features.canIsolateVpcs) {
    warnings.push({
      code: 'no_vpc_isolation',
      problem: "The kernel lacks nftables' fib, so only Docker's own rules keep VPCs apart.",
      remedy: 'sudo modprobe nft_fib_ipv4',
    });
  }
  if (!features.hasBridgeFilter) {
    warnings.push({
      code: 'no_bridge_filter',
      problem: "The module br_netfilter is not loaded, and clusters' networks need it.",
      remedy:
        'sudo modprobe br_netfilter && echo br_netfilter | sudo tee /etc/modules-load.d/br_netfilter.conf',
    });
  }
  if (features.isRelayBlockedByUfw) {
    warnings.push({
      code: 'ufw_blocks_relay',
      problem: 'ufw has no rule for the port through which instances reach the API.',
      remedy: `sudo ufw allow to ${VPC_API_ADDRESS} port ${relayPort} proto tcp`,
    });
  }
  if (features.hasNftablesBackend) warnings.push(NFTABLES_BACKEND);
  return warnings;
}
