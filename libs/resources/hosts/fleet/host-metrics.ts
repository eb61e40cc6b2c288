import { Injectable } from '@nestjs/common';
import { Database, exportGauge } from '#platform';
import { HOST_STATUSES, statusOf } from './host.entity.js';
import { HostLoadsStore } from '../scheduler/host-loads.store.js';
import { HostsService } from './hosts.service.js';
import { NO_LOAD, roomOf } from '../scheduler/placement-rules.js';

/** Read from Postgres, so every process gives the same. */
@Injectable()
export class HostMetrics {
  constructor(db: Database, hosts: HostsService, hostLoads: HostLoadsStore) {
    const help = 'Hosts, by their status.';
    exportGauge({ name: 'cloudyard_hosts', help, labelNames: ['status'] }, async () => {
      const statuses = (await hosts.all()).map((host, _, all) => statusOf(host, all));
      const count = (status: string) => statuses.filter((it) => it === status).length;
      return HOST_STATUSES.map((status) => ({ status, value: count(status) }));
    });

    const reserved = {
      name: 'cloudyard_host_reserved_ratio',
      help: 'The part of its room that a host has given away, if it has a limit.',
      labelNames: ['host', 'resource'],
    };
    exportGauge(reserved, async () => {
      const loads = await hostLoads.read();
      return (await hosts.all()).flatMap((host, _, all) => {
        const load = loads.get(host.id) ?? NO_LOAD;
        const room = roomOf(host, all);
        return Object.entries({ cpu: 'cpus', memory: 'memoryMb' } as const)
          .filter(([, of]) => Number.isFinite(room[of]))
          .map(([resource, of]) => ({ host: host.name, resource, value: load[of] / room[of] }));
      });
    });

    exportGauge({ name: 'cloudyard_placements_waiting', help: 'Workloads that fit nowhere.' }, () =>
      db.query('SELECT count(*) AS value FROM placements WHERE is_waiting'),
    );

    const strays = {
      name: 'cloudyard_strays',
      help: 'What a host or a shared server has that the database does not know.',
      labelNames: ['host'],
    };
    exportGauge(strays, () =>
      db.query('SELECT place AS host, count(*) AS value FROM strays GROUP BY place'),
    );
  }
}
