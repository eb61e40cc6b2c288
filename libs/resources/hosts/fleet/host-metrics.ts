import { Injectable } from '@nestjs/common';
import { exportGauge } from '#platform';
import { OrphansStore } from '../orphans/orphans.store.js';
import { HostLoadsStore } from '../scheduler/host-loads.store.js';
import { capacityOf, NO_LOAD } from '../scheduler/placement-rules.js';
import { PlacementsStore } from '../scheduler/placements.store.js';
import { HOST_STATUSES, statusOf } from './host.entity.js';
import { HostsStore } from './hosts.store.js';

const SIZE_BY_RESOURCE = { cpu: 'cpus', memory: 'memoryMb' } as const;

/** These gauges are read from Postgres, so every process reports the same values. */
@Injectable()
export class HostMetrics {
  constructor(
    private readonly hosts: HostsStore,
    private readonly loads: HostLoadsStore,
    placements: PlacementsStore,
    orphans: OrphansStore,
  ) {
    exportGauge(
      { name: 'cloudyard_hosts', help: 'Hosts, by their status.', labelNames: ['status'] },
      () => this.countByStatus(),
    );
    exportGauge(
      {
        name: 'cloudyard_host_reserved_ratio',
        help: "The share of a host's capacity that is reserved, if the host has a limit.",
        labelNames: ['host', 'resource'],
      },
      () => this.reservedRatios(),
    );
    exportGauge(
      { name: 'cloudyard_placements_waiting', help: 'Workloads that fit on no host.' },
      async () => [{ value: await placements.countWaiting() }],
    );
    exportGauge(
      {
        name: 'cloudyard_orphans',
        help: 'Objects on a host or a shared server that the database does not know.',
        labelNames: ['host'],
      },
      () => orphans.countByPlace(),
    );
    exportGauge(
      {
        name: 'cloudyard_strays',
        help: 'Deprecated: use cloudyard_orphans.',
        labelNames: ['host'],
      },
      () => orphans.countByPlace(),
    );
  }

  private async countByStatus() {
    const hosts = await this.hosts.all();
    const statuses = hosts.map((host) => statusOf(host, hosts));
    return HOST_STATUSES.map((status) => ({
      status,
      value: statuses.filter((other) => other === status).length,
    }));
  }

  private async reservedRatios() {
    const loads = await this.loads.read();
    const hosts = await this.hosts.all();
    return hosts.flatMap((host) => {
      const load = loads.get(host.id) ?? NO_LOAD;
      const capacity = capacityOf(host, hosts);
      return Object.entries(SIZE_BY_RESOURCE)
        .filter(([, size]) => Number.isFinite(capacity[size]))
        .map(([resource, size]) => ({
          host: host.name,
          resource,
          value: load[size] / capacity[size],
        }));
    });
  }
}
