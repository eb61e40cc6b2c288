import type { HostWarning } from '../fleet/host-warning.js';

/** What a worker last saw of the floating addresses on one host. */
export interface ObservedFloating {
  /** A digest of what the host was last given. */
  digest: string | null;
  /** Every address that the host has been given, and may therefore have. */
  addresses: string[];
  /** The addresses that the host has now. */
  held: string[];
  /** The address that endpoints name for the host's published ports. */
  publishedOn: string | null;
  warnings: HostWarning[];
}
