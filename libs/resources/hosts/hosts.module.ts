import { featureModule } from '#platform';
import { FleetService } from './fleet/fleet.service.js';
import { HostMetrics } from './fleet/host-metrics.js';
import { Host } from './fleet/host.entity.js';
import { HostsController } from './fleet/hosts.controller.js';
import { HostsService } from './fleet/hosts.service.js';
import { HostsStore } from './fleet/hosts.store.js';
import { FloatingAddress } from './floating/floating-address.entity.js';
import { FloatingAddressesController } from './floating/floating-addresses.controller.js';
import { FloatingAddressesService } from './floating/floating-addresses.service.js';
import { FloatingAddressesStore } from './floating/floating-addresses.store.js';
import { Orphan } from './orphans/orphan.entity.js';
import { OrphansController } from './orphans/orphans.controller.js';
import { OrphansService } from './orphans/orphans.service.js';
import { OrphansStore } from './orphans/orphans.store.js';
import { HostPort } from './ports/host-port.entity.js';
import { HostPorts } from './ports/host-ports.js';
import { HostPortsStore } from './ports/host-ports.store.js';
import { PortProbe } from './ports/port-probe.js';
import { ApiAddressAnnouncer } from './relay/api-address-announcer.js';
import { ApiAddress } from './relay/api-address.entity.js';
import { ApiAddresses } from './relay/api-addresses.js';
import { ApiAddressesStore } from './relay/api-addresses.store.js';
import { HostLoad } from './scheduler/host-load.entity.js';
import { HostLoadsStore } from './scheduler/host-loads.store.js';
import { Placement } from './scheduler/placement.entity.js';
import { Placements } from './scheduler/placements.js';
import { PlacementsStore } from './scheduler/placements.store.js';

export const HostsModule = featureModule('Hosts', {
  entities: [Host, HostLoad, HostPort, Placement, Orphan, ApiAddress, FloatingAddress],
  providers: [
    HostsService,
    HostsStore,
    HostLoadsStore,
    HostPortsStore,
    PlacementsStore,
    OrphansStore,
    ApiAddressesStore,
    ApiAddresses,
    FloatingAddressesStore,
    HostPorts,
    Placements,
    OrphansService,
    PortProbe,
    HostMetrics,
  ],
  api: {
    controllers: [HostsController, OrphansController, FloatingAddressesController],
    providers: [FleetService, FloatingAddressesService, ApiAddressAnnouncer],
  },
  worker: async () => (await import('./worker/providers.js')).PROVIDERS,
});
