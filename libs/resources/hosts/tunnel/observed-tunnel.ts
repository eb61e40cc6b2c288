import type { HostWarning } from '../fleet/host-warning.js';

export interface ObservedPeer {
  hostId: string;
  handshakeAt: string | null;
  /** Since when the two hosts have had no session. */
  downSince: string | null;
}

/** What a worker last saw of a host's tunnel. */
export interface ObservedTunnel {
  at: string;
  /** These two stay while the tunnel is down, so that the other hosts keep its key. */
  publicKey: string | null;
  implementation: string | null;
  peers: ObservedPeer[];
  /** Why the tunnel cannot run. */
  fault: HostWarning | null;
}
