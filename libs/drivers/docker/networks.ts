import { Injectable } from '@nestjs/common';
import type Docker from 'dockerode';
import { messageOf, Outage } from '#platform';
import { CONFLICT, NOT_FOUND, unless } from './answers.js';
import { endpointOf } from './container-spec.js';
import type { Attachment } from './container-spec.js';
import { Engine } from './engine.js';
import { Labels, nameOf } from './labels.js';
import type { Owner } from './labels.js';

/** The engine's count of a network's endpoints can drift, and is redone only when it starts. */
const MISCOUNT =
  'Docker counts the empty network as in use, which is a fault of the engine. ' +
  'The delete completes when an operator restarts Docker.';

export interface NetworkState {
  id: string;
  isOverlay: boolean;
  /** The names of what is attached, which the engine keeps even for a container that it lost. */
  attached: string[];
}

export type Guest = Omit<Attachment, 'network'> & { containerId: string };

@Injectable()
export class Networks {
  constructor(
    private readonly engine: Engine,
    private readonly labels: Labels,
  ) {}

  async inspect(owner: Owner): Promise<NetworkState | undefined> {
    const found = await this.engine
      .read((docker) => docker.getNetwork(nameOf(owner)).inspect())
      .catch(unless(NOT_FOUND));
    if (!found || !this.labels.ownerOf(found.Labels)) return undefined;
    return {
      id: found.Id,
      isOverlay: found.Driver === 'overlay',
      // An overlay has an endpoint of its own on each host.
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
   * @param hostsRange makes it an overlay, for which the host must be a manager of the Swarm. The
   * addresses that Swarm picks by itself come from that part of `cidr`.
   */
  async create(owner: Owner, cidr: string, router: string, hostsRange?: string): Promise<void> {
    const bridge = { 'com.docker.network.bridge.name': this.labels.bridgeOf(owner) };
    const network: Docker.NetworkCreateOptions = {
      Name: nameOf(owner),
      CheckDuplicate: true,
      EnableIPv6: false,
      IPAM: { Driver: 'default', Config: [{ Subnet: cidr, Gateway: router, IPRange: hostsRange }] },
      ...(hostsRange
        ? { Driver: 'overlay', Attachable: true }
        : { Driver: 'bridge', Options: bridge }),
      Labels: this.labels.of(owner),
    };
    await this.engine
      .change((docker, options) => docker.createNetwork({ ...options, ...network }))
      .catch(unless(CONFLICT));
  }

  async attach(containerId: string, attachment: Attachment): Promise<void> {
    const joining = { Container: containerId, EndpointConfig: endpointOf(attachment) };
    await this.engine.change((docker, options) =>
      docker.getNetwork(nameOf(attachment.network)).connect({ ...options, ...joining }),
    );
  }

  /** This installation's containers that are up and on a network, and what they are there. */
  async guestsOf(owner: Owner): Promise<Guest[]> {
    const guests: Guest[] = [];
    for (const name of (await this.inspect(owner))?.attached ?? []) {
      const found = await this.engine
        .read((docker, options) => docker.getContainer(name).inspect(options))
        .catch(unless(NOT_FOUND));
      const place = found?.NetworkSettings.Networks[nameOf(owner)];
      if (!found || !place?.IPAddress || !this.labels.ownerOf(found.Config.Labels)) continue;
      const aliases = (place.Aliases ?? []) as string[];
      const alias = aliases.find((it) => it !== found.Id.slice(0, 12));
      guests.push({ containerId: found.Id, address: place.IPAddress, alias });
    }
    return guests;
  }

  /** Detaches whatever was left attached, and removes the network. True once it is seen gone. */
  async remove(owner: Owner): Promise<boolean> {
    const network = (await this.engine.isLost()) ? undefined : await this.inspect(owner);
    if (!network) return true;
    for (const Container of network.attached) {
      await this.engine
        .change((docker, options) =>
          docker.getNetwork(network.id).disconnect({ ...options, Container, Force: true }),
        )
        .catch(unless(NOT_FOUND));
    }
    await this.engine
      .change((docker, options) => docker.getNetwork(network.id).remove(options))
      .catch(unless(NOT_FOUND))
      .catch((error: unknown) => {
        // An overlay is in use until Swarm has heard that the last container has left it.
        if (/in use by task/.test(messageOf(error))) return;
        const isMiscount =
          network.attached.length === 0 && /active endpoints/.test(messageOf(error));
        throw isMiscount ? new Outage(MISCOUNT, { cause: error }) : error;
      });
    return (await this.inspect(owner)) === undefined;
  }
}
