import { Injectable } from '@nestjs/common';
import { Hooks, Outage } from '#platform';
import { HostLoadsStore, HostsService, isAnswering } from '#resources/hosts';
import type { Host } from '#resources/hosts';
import { FOOTPRINTS } from '#resources/model';
import { lossesOn, protectionsOf, unprotectedAmong } from './predict-losses.js';
import { obstacleToRecovery, stopsOn } from './predict-stops.js';
import { presentData, presentLoss, presentStop } from './risks.dto.js';
import type { RisksDto } from './risks.dto.js';
import type { Situation } from './situation.js';
import { WorkerSitesStore } from './worker-sites.store.js';

const MAX_LISTED = 1000;

function notesOn(host: Host, situation: Situation): string[] {
  const obstacle = obstacleToRecovery(host, situation);
  const { blobStore, controlDatabase } = situation.locations;
  return [
    !isAnswering(host) && 'It is not answering now.',
    situation.workerHostIds.length === 0 &&
      'No worker has reported lately, so all this may be out of date.',
    obstacle && `Nothing would be replaced or fail over. ${obstacle}`,
    blobStore === host.id &&
      'The blob store is on it, with every snapshot, object and built image.',
    controlDatabase === host.id &&
      blobStore !== host.id &&
      'The control database must be restored before any snapshot can be.',
  ].filter((note) => typeof note === 'string');
}

@Injectable()
export class RisksService {
  constructor(
    private readonly hooks: Hooks,
    private readonly hosts: HostsService,
    private readonly loads: HostLoadsStore,
    private readonly sites: WorkerSitesStore,
  ) {}

  /** Without a tenant, the answer is an operator's. */
  async assess(tenantId?: string): Promise<RisksDto> {
    const situation = await this.observe(tenantId);
    const protections = protectionsOf(situation);
    const unprotected = unprotectedAmong(protections, !tenantId);
    const hosts = situation.hosts
      .map((host) => ({
        host,
        stops: stopsOn(host, situation),
        losses: lossesOn(host.id, protections, situation),
      }))
      .filter(
        ({ host, stops, losses }) =>
          !tenantId ||
          stops.length + losses.length > 0 ||
          host.id === situation.locations.blobStore,
      );
    const lists = [unprotected, ...hosts.flatMap(({ stops, losses }) => [stops, losses])];
    return {
      hosts: hosts.map(({ host, stops, losses }) => ({
        host_id: host.id,
        host_name: tenantId ? undefined : host.name,
        notes: notesOn(host, situation),
        stops: stops.slice(0, MAX_LISTED).map(presentStop),
        losses: losses.slice(0, MAX_LISTED).map(presentLoss),
      })),
      unprotected: unprotected.slice(0, MAX_LISTED).map(presentData),
      is_truncated: lists.some(({ length }) => length > MAX_LISTED),
    };
  }

  private async observe(tenantId?: string): Promise<Situation> {
    const sites = await this.sites.all();
    const [latest] = sites;
    if (!latest)
      throw new Outage('No worker has said where the stores are. An operator must start one.');
    const parts = await this.hooks.call(FOOTPRINTS, tenantId);
    return {
      hosts: await this.hosts.all(),
      loads: await this.loads.read(),
      locations: latest.locations,
      workerHostIds: sites
        .filter(({ isAlive }) => isAlive)
        .map(({ locations }) => locations.worker),
      stops: parts.flatMap(({ stops = [] }) => stops),
      data: parts.flatMap(({ data = [] }) => data),
      backups: parts.flatMap(({ backups = [] }) => backups),
      memberIds: parts.flatMap(({ memberIds = [] }) => memberIds),
      balancers: parts.flatMap(({ balancers = [] }) => balancers),
      pinnedVpcs: parts.flatMap(({ pinnedVpcs = [] }) => pinnedVpcs),
    };
  }
}
