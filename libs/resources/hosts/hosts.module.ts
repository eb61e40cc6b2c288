import { featureModule } from '#platform';
import { ApiAddress } from './api-address.entity.js';
import { ApiAnnouncer } from './api-announcer.js';
import { FleetService } from './fleet.service.js';
import { HostLoad } from './host-load.entity.js';
import { HostLoads } from './host-loads.js';
import { HostMetrics } from './host-metrics.js';
import { HostPort } from './host-port.entity.js';
import { HostPorts } from './host-ports.js';
import { Host } from './host.entity.js';
import { HostsController } from './hosts.controller.js';
import { HostsService } from './hosts.service.js';
import { Placement } from './placement.entity.js';
import { Placements } from './placements.js';
import { PortProbe } from './port-probe.js';
import { Stray } from './stray.entity.js';
import { StraysController } from './strays.controller.js';
import { Strays } from './strays.js';

export const HostsModule = featureModule('Hosts', {
  entities: [Host, HostLoad, HostPort, Placement, Stray, ApiAddress],
  providers: [HostsService, HostLoads, HostPorts, Placements, Strays, PortProbe, HostMetrics],
  api: {
    controllers: [HostsController, StraysController],
    providers: [FleetService, ApiAnnouncer],
  },
  worker: async () => (await import('./worker/providers.js')).PROVIDERS,
});
