/**
 * A container on an overlay network has a second interface, through which it leaves its VPC and on
 * which its published ports arrive. The block is reserved for benchmarking (RFC 2544), so no LAN
 * and no VPC uses it.
 */
export const EGRESS_BRIDGE = { block: '198.19.0.0/17', router: '198.19.0.1' };
