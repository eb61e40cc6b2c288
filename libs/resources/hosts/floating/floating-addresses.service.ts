import { Inject, Injectable } from '@nestjs/common';
import ipaddr from 'ipaddr.js';
import type { Settings } from '#platform';
import { History } from '#resources/history';
import {
  ApiError,
  Database,
  FLOATING_PORTS,
  invalidField,
  notFound,
  Page,
  PageQuery,
  quote,
  SETTINGS,
} from '#platform';
import { Change, Ledger } from '#reconcile';
import { FLOATING, Host, isAnswering, workOn } from '../fleet/host.entity.js';
import { HostsStore } from '../fleet/hosts.store.js';
import { HostPortsStore } from '../ports/host-ports.store.js';
import { AddFloatingAddressDto } from './floating-address.dto.js';
import type { FloatingAddressView } from './floating-address.dto.js';
import { FloatingAddressesStore } from './floating-addresses.store.js';

const MAX_ADDRESSES = 64;
/** Router ids are given out from the top, since other users of VRRP mostly count from the bottom. */
const HIGHEST_ROUTER_ID = 255;
const PORTS_QUOTED = 10;

const isIn = (address: string, block: string) =>
  ipaddr.IPv4.parse(address).match(ipaddr.IPv4.parseCIDR(block));

const isUsableIn = (address: string, block: string) =>
  isIn(address, block) &&
  address !== ipaddr.IPv4.networkAddressFromCIDR(block).toString() &&
  address !== ipaddr.IPv4.broadcastAddressFromCIDR(block).toString();

function assertHostsCanHold(address: string, hosts: Host[]): void {
  const unaddressed = hosts.find((host) => !host.address);
  if (unaddressed) {
    const { name } = unaddressed;
    const message = `The host ${quote(name)} has no address. Give it one with PATCH /admin/hosts/${name}.`;
    throw new ApiError('CONFLICT', message);
  }
  const owner = hosts.find((it) => it.address === address || it.routes.includes(`${address}/32`));
  if (owner) {
    const message = `The host ${quote(owner.name)} has ${address} already. Choose an address that no machine has.`;
    throw new ApiError('CONFLICT', message, { fields: { address: 'is taken' } });
  }
  // A host that has not been surveyed may turn out to be on that network.
  if (!hosts.some(({ lan }) => lan?.onLinkBlocks.some((it) => isUsableIn(address, it)) ?? true)) {
    throw invalidField('address', 'must be a usable address of a network that a host is on');
  }
}

/** Operators' changes to floating addresses. Each takes the scheduler's lock, as reserving a port does. */
@Injectable()
export class FloatingAddressesService {
  constructor(
    @Inject(SETTINGS) private readonly settings: Settings,
    private readonly db: Database,
    private readonly ledger: Ledger,
    private readonly store: FloatingAddressesStore,
    private readonly hosts: HostsStore,
    private readonly ports: HostPortsStore,
    private readonly history: History,
  ) {}

  async list(query: PageQuery): Promise<Page<FloatingAddressView>> {
    const hosts = await this.hosts.all();
    return (await this.store.page(query)).map((floating) => ({ floating, hosts }));
  }

  async get(ref: string): Promise<FloatingAddressView> {
    const view = await this.find(ref);
    if (!view) throw notFound('floating address', ref);
    return view;
  }

  async add({ address }: AddFloatingAddressDto): Promise<Change<FloatingAddressView>> {
    await this.db.lock('hosts');
    const others = await this.store.all();
    if (others.some((other) => other.address === address)) {
      const fields = { address: 'is taken' };
      throw new ApiError('CONFLICT', `${address} is a floating address already.`, { fields });
    }
    if (others.length >= MAX_ADDRESSES) {
      const message = `An installation has at most ${MAX_ADDRESSES} floating addresses.`;
      throw new ApiError('RESOURCE_LIMIT_EXCEEDED', message, { limit: MAX_ADDRESSES });
    }
    assertHostsCanHold(address, await this.hosts.all());
    const forwardsPorts = !this.settings.CLOUDYARD_ELASTIC_IPS.some((it) => isIn(address, it));
    if (forwardsPorts) await this.assertPortsAreDistinct();

    let routerId = HIGHEST_ROUTER_ID;
    while (others.some((other) => other.routerId === routerId)) routerId--;
    await this.store.insert({ address, routerId, forwardsPorts });
    const view = await this.get(address);
    await this.history.record('floating_address.add', view.floating, { address });
    return this.change(view);
  }

  async remove(ref: string): Promise<Change<FloatingAddressView>> {
    await this.db.lock('hosts');
    const view = await this.get(ref);
    const { id, address } = view.floating;
    await this.store.delete(id);
    await this.history.record('floating_address.remove', { id }, { address });
    return this.change(view);
  }

  private async assertPortsAreDistinct(): Promise<void> {
    const clashing = await this.ports.clashingNumbers(Object.values(FLOATING_PORTS));
    if (clashing.length === 0) return;
    const message =
      'On a floating address each port number leads to one resource, and ' +
      `${FLOATING_PORTS.fromHosts} and ${FLOATING_PORTS.fromClients} are Cloudyard's own. ` +
      `First delete the resources that clash on these ports: ${clashing.slice(0, PORTS_QUOTED).join(', ')}.`;
    throw new ApiError('PORT_CONFLICT', message);
  }

  private async find(ref: string): Promise<FloatingAddressView | null> {
    const wanted = ref.trim().toLowerCase();
    const floating = (await this.store.all()).find((it) => [it.id, it.address].includes(wanted));
    return floating ? { floating, hosts: await this.hosts.all() } : null;
  }

  /** Every host is given the change, and the request waits for those that answer. */
  private async change(view: FloatingAddressView): Promise<Change<FloatingAddressView>> {
    const workOf = (hosts: Host[]) => hosts.flatMap((host) => workOn(host, FLOATING));
    await this.ledger.requestAll(workOf(view.hosts.filter((host) => !isAnswering(host))));
    return this.ledger.changeOf(workOf(view.hosts.filter(isAnswering)), view, () =>
      this.find(view.floating.id),
    );
  }
}
