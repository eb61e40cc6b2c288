/** The UDP port of the WireGuard tunnels between hosts. */
export const TUNNEL_PORT = 7947;
/** What WireGuard adds to an IPv4 packet. */
export const TUNNEL_OVERHEAD_BYTES = 60;

/** A TCP server at a host's address. */
export interface HostService {
  address: string;
  port: number;
}

/** What one host sends and accepts only through its tunnel. */
export interface TunnelPolicy {
  address: string;
  encryptedPeers: string[];
  /** The only addresses to which overlay traffic may go in the clear. */
  clearPeers: string[];
  /** Those on this host and on its encrypted peers. */
  services: HostService[];
}
