import { randomUUID } from 'node:crypto';
import { Injectable } from '@nestjs/common';
import {
  ApiError,
  Database,
  Installation,
  invalidField,
  notFound,
  Outage,
  pageOf,
  sealFor,
  quote,
} from '#platform';
import type { Page, PageQuery } from '#platform';
import { Ledger } from '#reconcile';
import type { Change } from '#reconcile';
import { History } from '#resources/history';
import { credentialsOf, credentialsPlaceOf } from './host-credentials.js';
import type { AddHostDto, ConnectionDto, UpdateHostDto } from './host-request.dto.js';
import type { HostView } from './host.dto.js';
import { Host, HOST, IMAGES, MAX_HOSTS, MEMBERSHIP, workOn } from './host.entity.js';
import { HostLoadsStore } from '../scheduler/host-loads.store.js';
import { HostsService } from './hosts.service.js';
import { NO_LOAD } from '../scheduler/placement-rules.js';
import { Placement } from '../scheduler/placement.entity.js';
import { Placements } from '../scheduler/placements.js';

const conflict = ({ name }: Host, why: string) =>
  new ApiError('CONFLICT', `The host ${quote(name)} ${why}`);

/** What was seen by its former way in says nothing of the new one. */
const UNTRIED = {
  status: 'unknown',
  statusReason: null,
  membershipReason: null,
  silentSince: null,
} as const;

const settingsOf = (request: UpdateHostDto): Partial<Host> => ({
  name: request.name,
  address: request.address,
  publishAddress: request.publish_address,
  publicHost: request.public_host,
  zone: request.zone,
  labels: request.labels,
  cpuOvercommit: request.cpu_overcommit,
  memoryOvercommit: request.memory_overcommit,
});

/** What operators do with hosts. A change takes the lock that placing takes. */
@Injectable()
export class FleetService {
  constructor(
    private readonly db: Database,
    private readonly ledger: Ledger,
    private readonly hosts: HostsService,
    private readonly loads: HostLoadsStore,
    private readonly placements: Placements,
    private readonly history: History,
  ) {}

  private get rows() {
    return this.db.unscoped(Host);
  }

  async list(query: PageQuery): Promise<Page<HostView>> {
    return (await pageOf(this.rows, query)).map(await this.viewer());
  }

  async get(ref: string): Promise<HostView> {
    const view = await this.find(ref);
    if (!view) throw notFound('host', ref);
    return view;
  }

  async residents(ref: string, query: PageQuery): Promise<Page<Placement>> {
    const where = { hostId: (await this.get(ref)).host.id };
    return pageOf(this.db.unscoped(Placement), query, { where });
  }

  async add(request: AddHostDto): Promise<Change<HostView>> {
    const id = randomUUID();
    const connection = await this.connectionOf(id, request);
    await this.db.lock('hosts');
    const hosts = await this.hosts.all();
    if (hosts.length >= MAX_HOSTS) {
      const message = `An installation has at most ${MAX_HOSTS} hosts.`;
      throw new ApiError('RESOURCE_LIMIT_EXCEEDED', message, { limit: MAX_HOSTS });
    }
    const unreachable = hosts.find(({ address }) => !address);
    if (unreachable) {
      const advice = `Give it one with PATCH /admin/hosts/${unreachable.name}, or remove it.`;
      throw conflict(unreachable, `has no address by which another could reach it. ${advice}`);
    }
    assertDistinct(request, hosts);
    await this.rows.insert({ id, ...settingsOf(request), ...connection });
    await this.history.record('host.add', { id }, { name: request.name, url: request.url });
    const others = hosts.flatMap((other) => workOn(other, HOST, MEMBERSHIP));
    await this.ledger.requestAll([...workOn({ id }, IMAGES, HOST), ...others]);
    return this.change(id);
  }

  async update(ref: string, request: UpdateHostDto): Promise<Change<HostView>> {
    const { host, hosts } = await this.lock(ref);
    const { url = host.url ?? '', tls, ssh, address = host.address } = request;
    if (address !== host.address && (host.nodeId ?? host.lostAt)) {
      throw conflict(host, 'has joined the others under its address. Remove it, and add it again.');
    }
    if (!url && (tls ?? ssh)) throw invalidField('url', 'is needed beside tls or ssh');
    const others = hosts.filter(({ id }) => id !== host.id);
    assertDistinct(request, others);
    const isReconnected = tls !== undefined || ssh !== undefined || url !== (host.url ?? '');
    const connection = isReconnected && (await this.connectionOf(host.id, { url, tls, ssh }));
    await this.rows.update(host.id, {
      ...settingsOf(request),
      ...connection,
      ...(connection && !(host.nodeId ?? host.lostAt) && UNTRIED),
      updatedAt: new Date(),
    });
    await this.history.record('host.update', host, { name: host.name, url: request.url });
    await this.ledger.requestAll(hosts.flatMap((it) => workOn(it, HOST)));
    await this.placements.wakeWaiting();
    return this.change(host.id);
  }

  async schedule(ref: string, scheduling: 'open' | 'cordoned' | 'draining'): Promise<HostView> {
    const { host } = await this.lock(ref);
    await this.rows.update(host.id, { scheduling });
    await this.history.record('host.schedule', host, { name: host.name, scheduling });
    if (scheduling === 'open') await this.placements.wakeWaiting();
    await this.placements.wakePlacedOn(host.id);
    return this.get(host.id);
  }

  async remove(ref: string): Promise<Change<HostView>> {
    await this.db.lock('hosts');
    const { host, hosts, load } = await this.get(ref);
    if (load.residents > 0) {
      const advice = `Drain it, and see GET /admin/hosts/${host.name}/residents for what stays.`;
      throw conflict(host, `still has ${load.residents} resource(s). ${advice}`);
    }
    const stays = (it: Host) => it.id !== host.id && it.nodeId && it.scheduling !== 'removing';
    if (host.nodeId && !hosts.some(stays)) {
      throw conflict(host, "is the last of the hosts' Swarm, which holds the VPCs' networks.");
    }
    await this.rows.update(host.id, { scheduling: 'removing' });
    await this.history.record('host.remove', host, { name: host.name });
    await this.ledger.requestAll(hosts.flatMap((it) => workOn(it, MEMBERSHIP)));
    return this.change(host.id);
  }

  private async lock(ref: string): Promise<HostView> {
    await this.db.lock('hosts');
    const view = await this.get(ref);
    if (view.host.scheduling === 'removing') throw conflict(view.host, 'is being removed.');
    return view;
  }

  private async find(ref: string): Promise<HostView | null> {
    const wanted = ref.trim().toLowerCase();
    const hosts = await this.hosts.all();
    const host = hosts.find(({ id, name }) => id === wanted || name.toLowerCase() === wanted);
    return host ? (await this.viewer())(host) : null;
  }

  private async viewer(): Promise<(host: Host) => HostView> {
    const hosts = await this.hosts.all();
    const loads = await this.loads.read();
    return (host) => ({ host, hosts, load: loads.get(host.id) ?? NO_LOAD });
  }

  private async change(id: string): Promise<Change<HostView>> {
    return this.ledger.changeOf(workOn({ id }, MEMBERSHIP), await this.get(id), () =>
      this.find(id),
    );
  }

  private async connectionOf(id: string, request: ConnectionDto) {
    const { url } = request;
    const credentials = await credentialsOf(request);
    if (!credentials) return { url, sealedCredentials: null };
    const { workerPublicKey } = await this.db.unscoped(Installation).findOneByOrFail({});
    if (!workerPublicKey) {
      throw new Outage('Credentials are sealed for the workers, and none has started yet.');
    }
    return {
      url,
      sealedCredentials: sealFor(workerPublicKey, credentials, credentialsPlaceOf(id)),
    };
  }
}

function assertDistinct(request: UpdateHostDto, others: Host[]): void {
  for (const field of ['name', 'address', 'url'] as const) {
    const given = request[field]?.toLowerCase();
    const rival = given && others.find((other) => other[field]?.toLowerCase() === given);
    if (!rival) continue;
    const message = `The host ${quote(rival.name)} has that ${field} already.`;
    throw new ApiError('CONFLICT', message, { fields: { [field]: 'is taken' } });
  }
}
