/**
 * A container on an overlay has a second interface, by which it leaves its VPC and on which its
 * published ports arrive. The block is set aside for benchmarks, so no LAN and no VPC has it.
 */
export const EGRESS_BRIDGE = { block: '198.19.0.0/17', router: '198.19.0.1' };
