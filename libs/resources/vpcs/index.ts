export { Addresses, waitingForVpc } from './addresses.js';
export type { NetworkLocation, VpcNetwork } from './addresses.js';
export { addressesOf, cidrFault, contains, overlaps, SELDOM_USED } from './cidr-blocks.js';
export { arnOf } from './vpc.dto.js';
export { VpcsModule } from './vpcs.module.js';
export { VpcsService } from './vpcs.service.js';
export { CreateVpcDto, presentVpc } from './vpc.dto.js';
