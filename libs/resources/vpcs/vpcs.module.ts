import { featureModule } from '#platform';
import { Address } from './address.entity.js';
import { Addresses } from './addresses.js';
import { AddressesStore } from './addresses.store.js';
import { CidrAllocator } from './cidr-allocator.js';
import { SpanningController } from './spanning.controller.js';
import { SpanningService } from './spanning.service.js';
import { Subnet } from './subnet.entity.js';
import { SubnetsController } from './subnets.controller.js';
import { SubnetsService } from './subnets.service.js';
import { Vpc } from './vpc.entity.js';
import { VpcsController } from './vpcs.controller.js';
import { VpcsService } from './vpcs.service.js';
import { VpcsStore } from './vpcs.store.js';
import { VpcFootprintsStore } from './vpc-footprints.store.js';

export const VpcsModule = featureModule('Vpcs', {
  entities: [Vpc, Subnet, Address],
  providers: [VpcFootprintsStore, VpcsStore, AddressesStore, Addresses, CidrAllocator, VpcsService],
  api: {
    controllers: [VpcsController, SubnetsController, SpanningController],
    providers: [SubnetsService, SpanningService],
  },
  worker: async () => (await import('./worker/providers.js')).PROVIDERS,
});
