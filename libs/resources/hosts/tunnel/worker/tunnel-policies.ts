import { Inject, Injectable } from '@nestjs/common';
import { FLOATING_PORTS, sharedServersIn, WORKER_SETTINGS } from '#platform';
import type { HostService, TunnelPolicy, WorkerSettings } from '#platform';
import type { HostWarning } from '../../fleet/host-warning.js';
import { Host } from '../../fleet/host.entity.js';
import { isLoopback } from '../../fleet/known-hosts.js';
import { ApiAddressesStore } from '../../relay/api-addresses.store.js';
import { serviceAt, tunnelPolicyOf } from '../tunnel-state.js';

/** Works out what a host must send through its tunnel. */
@Injectable()
export class TunnelPolicies {
  constructor(
    @Inject(WORKER_SETTINGS) private readonly settings: WorkerSettings,
    private readonly apiAddresses: ApiAddressesStore,
  ) {}

  /** Null for a host that does not encrypt. */
  async of(host: Host, hosts: Host[]): Promise<TunnelPolicy | null> {
    if (!host.isEncrypting) return null;
    const apis = (await this.apiAddresses.unexpired()).map(serviceAt);
    // These are covered before any address floats, so that no first connection goes in the clear.
    const proxies = hosts.flatMap(({ address }) =>
      address ? [{ address, port: FLOATING_PORTS.fromHosts }] : [],
    );
    return tunnelPolicyOf(host, hosts, [...apis, ...this.sharedServers(), ...proxies]);
  }

  /** A tunnel ends at a host, so it cannot cover an api that is anywhere else. */
  async warningsOf(host: Host, hosts: Host[]): Promise<HostWarning[]> {
    if (!host.isEncrypting) return [];
    const isCoverable = (address: string) =>
      isLoopback(address) || address === '::1' || hosts.some((it) => it.address === address);
    const apis = await this.apiAddresses.unexpired();
    const exposed = apis.filter((api) => !isCoverable(serviceAt(api).address));
    if (exposed.length === 0) return [];
    return [
      {
        code: 'api_not_encrypted',
        problem: `The api at ${exposed.join(' and ')} is not at a host's address, so instances call it in the clear.`,
        remedy:
          'Set CLOUDYARD_API_ADDRESS to a host\'s address. If the api has its own machine, add that with "cloudyard host add", and cordon it.',
      },
    ];
  }

  /** Tenants use a server's public address, and workers dump their data through the one in its URL. */
  private sharedServers(): HostService[] {
    return sharedServersIn(this.settings).flatMap(({ host: address, port, url }) => [
      { address, port },
      serviceAt(new URL(url).host),
    ]);
  }
}
