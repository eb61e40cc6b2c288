import { Injectable } from '@nestjs/common';
import type Docker from 'dockerode';
import { messageOf, Outage, TUNNEL_OVERHEAD_BYTES } from '#platform';
import { endpointOf } from './container-spec.js';
import type { Attachment } from './container-spec.js';
import { CONFLICT, ignoreStatus, NOT_FOUND } from './docker-errors.js';
import { Engine } from './engine.js';
import { Labels, nameOf } from './labels.js';
import type { Owner } from './labels.js';

/** Docker's count of a network's endpoints can drift, and is corrected only when Docker starts. */
const ENDPOINT_COUNT_BUG =
  'Docker counts the empty network as in use, which is a fault of the engine. ' +
  'The delete completes when an operator restarts Docker.';

/** Docker takes VXLAN's 50 bytes off this. A larger packet passes too, but in two fragments. */
const FITS_TUNNEL = { 'com.docker.network.driver.mtu': `${1500 - TUNNEL_OVERHEAD_BYTES}` };

interface Overlay {
  hostsRange: string;
  /** Its packets travel through WireGuard. */
  isEncrypted: boolean;
}

export interface NetworkState {
  id: string;
  isOverlay: boolean;
  /**
   * The names of the attached containers. Docker keeps a name here even after it has lost the
   * container.
   */
  attached: string[];
}

export type NetworkEndpoint = Omit<Attachment, 'network'> & { containerId: string };

@Injectable()
export class Networks {
  constructor(
    private readonly engine: Engine,
    private readonly labels: Labels,
  ) {}

  async inspect(owner: Owner): Promise<NetworkState | undefined> {
    const found = await this.engine
      .read((docker) => docker.getNetwork(nameOf(owner)).inspect())
      .catch(ignoreStatus(NOT_FOUND));
    if (!found || !this.labels.ownerOf(found.Labels)) return undefined;
    return {
      id: found.Id,
      isOverlay: found.Driver === 'overlay',
      // An overlay network has a load-balancer endpoint of its own on each host.
      attached: Object.entries(found.Containers ?? {})
        .filter(([key]) => !key.startsWith('lb-'))
        .map(([, { Name }]) => Name),
    };
  }

  async list(): Promise<{ id: string; owner: Owner; blocks: string[] }[]> {
    const filters = this.labels.filter();
    const found = await this.engine.read((docker, options) =>
      docker.listNetworks({ ...options, filters }),
    );
    return found.flatMap(({ Id: id, Labels, IPAM }) => {
      const owner = this.labels.ownerOf(Labels);
      const blocks = IPAM?.Config?.flatMap(({ Subnet }) => Subnet ?? []) ?? [];
      return owner ? [{ id, owner, blocks }] : [];
    });
  }

  /**
   * @param overlay makes the network an overlay, for which the host must be a Swarm manager. The
   * addresses that Swarm picks by itself come from `hostsRange`, which is a part of `cidr`.
   */
  async create(owner: Owner, cidr: string, router: string, overlay?: Overlay): Promise<void> {
    const bridge = { 'com.docker.network.bridge.name': this.labels.bridgeOf(owner) };
    const network: Docker.NetworkCreateOptions = {
      Name: nameOf(owner),
      CheckDuplicate: true,
      EnableIPv6: false,
      IPAM: {
        Driver: 'default',
        Config: [{ Subnet: cidr, Gateway: router, IPRange: overlay?.hostsRange }],
      },
      ...(overlay
        ? { Driver: 'overlay', Attachable: true, Options: overlay.isEncrypted ? FITS_TUNNEL : {} }
        : { Driver: 'bridge', Options: bridge }),
      Labels: this.labels.of(owner),
    };
    await this.engine
      .change((docker, options) => docker.createNetwork({ ...options, ...network }))
      .catch(ignoreStatus(CONFLICT));
  }

  async attach(containerId: string, attachment: Attachment): Promise<void> {
    const request = { Container: containerId, EndpointConfig: endpointOf(attachment) };
    await this.engine.change((docker, options) =>
      docker.getNetwork(nameOf(attachment.network)).connect({ ...options, ...request }),
    );
  }

  /**
   * This installation's running containers on a network, with their addresses and aliases there.
   */
  async endpointsOf(owner: Owner): Promise<NetworkEndpoint[]> {
    const endpoints: NetworkEndpoint[] = [];
    for (const name of (await this.inspect(owner))?.attached ?? []) {
      const found = await this.engine
        .read((docker, options) => docker.getContainer(name).inspect(options))
        .catch(ignoreStatus(NOT_FOUND));
      const endpoint = found?.NetworkSettings.Networks[nameOf(owner)];
      if (!found || !endpoint?.IPAddress || !this.labels.ownerOf(found.Config.Labels)) continue;
      const aliases = (endpoint.Aliases ?? []) as string[];
      const [alias, sharedAlias] = aliases.filter((it) => it !== found.Id.slice(0, 12));
      endpoints.push({ containerId: found.Id, address: endpoint.IPAddress, alias, sharedAlias });
    }
    return endpoints;
  }

  /**
   * Detaches whatever is still attached, and removes the network. Resolves to true once it is seen
   * to be gone.
   */
  async remove(owner: Owner): Promise<boolean> {
    const network = (await this.engine.isLost()) ? undefined : await this.inspect(owner);
    if (!network) return true;
    for (const Container of network.attached) {
      await this.engine
        .change((docker, options) =>
          docker.getNetwork(network.id).disconnect({ ...options, Container, Force: true }),
        )
        .catch(ignoreStatus(NOT_FOUND));
    }
    await this.engine
      .change((docker, options) => docker.getNetwork(network.id).remove(options))
      .catch(ignoreStatus(NOT_FOUND))
      .catch((error: unknown) => {
        // An overlay counts as in use until Swarm learns that the last container has left it.
        if (/in use by task/.test(messageOf(error))) return;
        const isMiscount =
          network.attached.length === 0 && /active endpoints/.test(messageOf(error));
        throw isMiscount ? new Outage(ENDPOINT_COUNT_BUG, { cause: error }) : error;
      });
    return (await this.inspect(owner)) === undefined;
  }
}
