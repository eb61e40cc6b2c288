import { randomUUID } from 'node:crypto';
import { Injectable } from '@nestjs/common';
import {
  ApiError,
  changedFields,
  Database,
  invalidField,
  notFound,
  Outage,
  quote,
  readWorkerPublicKey,
  sealFor,
} from '#platform';
import type { Page, PageQuery } from '#platform';
import { Ledger } from '#reconcile';
import type { Change, WorkKind } from '#reconcile';
import { History } from '#resources/history';
import { RELAY } from '../relay/api-address.entity.js';
import { HostLoadsStore } from '../scheduler/host-loads.store.js';
import { NO_LOAD } from '../scheduler/placement-rules.js';
import { Placement } from '../scheduler/placement.entity.js';
import { Placements } from '../scheduler/placements.js';
import { PlacementsStore } from '../scheduler/placements.store.js';
import { credentialsOf, credentialsPlaceOf } from './host-credentials.js';
import type { AddHostDto, ConnectionDto, UpdateHostDto } from './host-request.dto.js';
import { assertDistinct, changedSettingsOf, settingsOf } from './host-settings.js';
import type { HostView } from './host.dto.js';
import {
  FLOATING,
  HOST,
  Host,
  MAX_HOSTS,
  MEMBERSHIP,
  SYSTEM_IMAGES,
  TUNNEL,
  workOn,
} from './host.entity.js';
import { HostsStore } from './hosts.store.js';

const conflict = ({ name }: Host, why: string) =>
  new ApiError('CONFLICT', `The host ${quote(name)} ${why}`);

/** What was observed through a host's former connection says nothing about the new one. */
const NOT_YET_OBSERVED = {
  status: 'unknown',
  statusReason: null,
  membershipReason: null,
  silentSince: null,
} as const;

/** Operators' changes to hosts. Each change takes the scheduler's lock. */
@Injectable()
export class FleetService {
  constructor(
    private readonly db: Database,
    private readonly ledger: Ledger,
    private readonly hosts: HostsStore,
    private readonly loads: HostLoadsStore,
    private readonly placements: Placements,
    private readonly placementsStore: PlacementsStore,
    private readonly history: History,
  ) {}

  async list(query: PageQuery): Promise<Page<HostView>> {
    return (await this.hosts.page(query)).map(await this.viewBuilder());
  }

  async get(ref: string): Promise<HostView> {
    const view = await this.find(ref);
    if (!view) throw notFound('host', ref);
    return view;
  }

  async placementsOn(ref: string, query: PageQuery): Promise<Page<Placement>> {
    return this.placementsStore.pageOn((await this.get(ref)).host.id, query);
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
    const wantsEncryption = request.encryption ?? hosts.some((it) => it.wantsEncryption);
    await this.hosts.insert({ id, ...settingsOf(request), wantsEncryption, ...connection });
    await this.history.record('host.add', { id }, { name: request.name, url: request.url });
    const others = hosts.flatMap((other) => workOn(other, HOST, MEMBERSHIP, TUNNEL));
    await this.ledger.requestAll([...workOn({ id }, SYSTEM_IMAGES, HOST), ...others]);
    return this.change(id);
  }

  async update(ref: string, request: UpdateHostDto): Promise<Change<HostView>> {
    const { host, hosts } = await this.lock(ref);
    const { url = host.url, tls, ssh, address = host.address } = request;
    const hasJoined = Boolean(host.nodeId ?? host.lostAt);
    if (address !== host.address && hasJoined) {
      throw conflict(host, 'has joined the others under its address. Remove it, and add it again.');
    }
    if (!url && (tls ?? ssh)) throw invalidField('url', 'is needed beside tls or ssh');
    const others = hosts.filter(({ id }) => id !== host.id);
    assertDistinct(request, others);
    const isReconnected = tls !== undefined || ssh !== undefined || url !== host.url;
    const connection =
      url && isReconnected ? await this.connectionOf(host.id, { url, tls, ssh }) : undefined;
    await this.hosts.update(host.id, {
      ...settingsOf(request),
      ...connection,
      ...(connection && !hasJoined ? NOT_YET_OBSERVED : {}),
      updatedAt: new Date(),
    });
    await this.history.record('host.update', host, {
      name: host.name,
      url: request.url,
      changes: changedSettingsOf(host, request),
    });
    await this.ledger.requestAll(hosts.flatMap((it) => workOn(it, HOST, TUNNEL)));
    await this.placements.wakeWaiting();
    return this.change(host.id, request.encryption === undefined ? [] : [TUNNEL]);
  }

  async setScheduling(
    ref: string,
    scheduling: 'open' | 'cordoned' | 'draining',
  ): Promise<HostView> {
    const { host } = await this.lock(ref);
    await this.hosts.update(host.id, { scheduling });
    await this.history.record('host.schedule', host, {
      name: host.name,
      scheduling,
      changes: changedFields({ scheduling: host.scheduling }, { scheduling }),
    });
    if (scheduling === 'open') await this.placements.wakeWaiting();
    await this.placements.wakePlacedOn(host.id);
    return this.get(host.id);
  }

  /** Forgets which engine the host had, so that workers take the one that they find. */
  async acceptEngine(ref: string): Promise<Change<HostView>> {
    const { host } = await this.lock(ref);
    if (host.url) throw conflict(host, 'is reached at its url, where any engine is accepted.');
    await this.hosts.update(host.id, { engineIdentity: null });
    await this.history.record('host.accept_engine', host, { name: host.name });
    await this.ledger.requestAll(workOn(host, RELAY, TUNNEL, FLOATING));
    return this.change(host.id, [HOST]);
  }

  async remove(ref: string): Promise<Change<HostView>> {
    await this.db.lock('hosts');
    const { host, hosts, load } = await this.get(ref);
    if (load.placements > 0) {
      const advice = `Drain it, and see GET /admin/hosts/${host.name}/placements for what stays.`;
      throw conflict(host, `still has ${load.placements} resource(s). ${advice}`);
    }
    const stays = (it: Host) => it.id !== host.id && it.nodeId && it.scheduling !== 'removing';
    if (host.nodeId && !hosts.some(stays)) {
      throw conflict(host, "is the last of the hosts' Swarm, which holds the VPCs' networks.");
    }
    await this.hosts.update(host.id, { scheduling: 'removing' });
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
    return host ? (await this.viewBuilder())(host) : null;
  }

  private async viewBuilder(): Promise<(host: Host) => HostView> {
    const hosts = await this.hosts.all();
    const loads = await this.loads.read();
    return (host) => ({ host, hosts, load: loads.get(host.id) ?? NO_LOAD });
  }

  private async change(id: string, more: WorkKind[] = []): Promise<Change<HostView>> {
    return this.ledger.changeOf(workOn({ id }, MEMBERSHIP, ...more), await this.get(id), () =>
      this.find(id),
    );
  }

  private async connectionOf(id: string, request: ConnectionDto) {
    const { url } = request;
    const credentials = await credentialsOf(request);
    if (!credentials) return { url, sealedCredentials: null };
    const workerPublicKey = await readWorkerPublicKey(this.db);
    if (!workerPublicKey) {
      throw new Outage('Credentials are sealed for the workers, and none has started yet.');
    }
    return {
      url,
      sealedCredentials: sealFor(workerPublicKey, credentials, credentialsPlaceOf(id)),
    };
  }
}
