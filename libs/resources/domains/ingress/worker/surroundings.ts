import { hash } from 'node:crypto';
import { Inject, Injectable } from '@nestjs/common';
import type { Destination, IngressConfig } from '#drivers';
import { Installation, Keyring, SETTINGS, WORKER_SETTINGS } from '#platform';
import type { Settings, WorkerSettings } from '#platform';
import { ApiAddresses, EVERY_ADDRESS, haveSwarm, KnownHosts } from '#resources/hosts';
import { LoadBalancersStore } from '#resources/load-balancers';
import type { BalancerLocation } from '#resources/load-balancers';
import { Acme } from '../../host-names/worker/acme.js';
import { ingressTokenOf } from '../forwarded-clients.js';

/** All that an ingress depends on besides the domains. Nothing announces a change to these. */
export interface Surroundings {
  config: IngressConfig;
  /** How the ingress reaches each balancer that it can reach, by id. */
  balancers: Map<string, Destination>;
  digest: string;
}

@Injectable()
export class SurroundingsReader {
  constructor(
    @Inject(SETTINGS) private readonly settings: Settings,
    @Inject(WORKER_SETTINGS) private readonly workerSettings: WorkerSettings,
    private readonly installation: Installation,
    private readonly keyring: Keyring,
    private readonly known: KnownHosts,
    private readonly apiAddresses: ApiAddresses,
    private readonly balancers: LoadBalancersStore,
    private readonly acme: Acme,
  ) {}

  async of(hostId: string): Promise<Surroundings> {
    const isPublic = this.workerSettings.CLOUDYARD_PUBLIC_INGRESS === 'on';
    const config = {
      address: isPublic ? EVERY_ADDRESS : this.known.publishing(hostId).address,
      httpPort: this.settings.CLOUDYARD_HTTP_PORT,
      httpsPort: this.settings.CLOUDYARD_HTTPS_PORT,
      hasPeers: haveSwarm(this.known.all),
      api: this.settings.CLOUDYARD_API_DOMAIN ? await this.apiFor(hostId) : undefined,
    };
    const reached = (await this.balancers.locationsOfHttp()).flatMap((lb) => {
      const destination = this.destinationOf(lb, hostId);
      return destination ? [[lb.id, destination] as const] : [];
    });
    const parts = [config, reached, this.acme.isOn, this.settings.CLOUDYARD_API_DOMAIN];
    return { config, balancers: new Map(reached), digest: hash('sha256', JSON.stringify(parts)) };
  }

  private async apiFor(hostId: string): Promise<IngressConfig['api']> {
    const host = await this.known.find(hostId);
    return {
      addresses: host ? await this.apiAddresses.usableFrom(host) : [],
      installationId: this.installation.id,
      token: ingressTokenOf(this.keyring),
    };
  }

  /**
   * A host reaches its bridges directly, but an overlay only through a published port. A tenant can
   * reserve a port that a program of the host listens on, so a port counts only while its balancer
   * is seen to have it.
   */
  private destinationOf(lb: BalancerLocation, hostId: string): Destination | undefined {
    const { all } = this.known;
    if (!haveSwarm(all)) return { to: 'balancer', address: lb.privateIp, port: lb.port };
    const home = all.find(({ id }) => id === lb.hostId);
    if (!home?.address || lb.publishedPort === null) return undefined;
    const { address } = this.known.publishing(home.id);
    return {
      to: 'balancer',
      address: address === EVERY_ADDRESS ? home.address : address,
      port: lb.publishedPort,
      peer: home.id === hostId ? undefined : home.address,
    };
  }
}
