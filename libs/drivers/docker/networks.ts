import { Injectable } from '@nestjs/common';
import type Docker from 'dockerode';
import { messageOf, Outage } from '#platform';
import { endpointOf } from './container-spec.js';
import type { Attachment } from './container-spec.js';
import { Engine, unless } from './engine.js';
import { Labels, nameOf } from './labels.js';
import type { Owner } from './labels.js';

const [NOT_FOUND, CONFLICT] = [404, 409];

/** The engine's count of a network's endpoints can drift, and is redone only when it starts. */
const MISCOUNT =
  'Docker counts the empty network as in use, which is a fault of the engine. ' +
  'The delete completes when an operator restarts Docker.';

export interface NetworkState {
  id: string;
  /** The names of what is attached, which the engine keeps even for a container that it lost. */
  attached: string[];
}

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
      attached: Object.values(found.Containers ?? {}).map(({ Name }) => Name),
    };
  }

  async listOwners(): Promise<Owner[]> {
    const filters = this.labels.filter();
    const found = await this.engine.read((docker, options) =>
      docker.listNetworks({ ...options, filters }),
    );
    return found.flatMap(({ Labels }) => this.labels.ownerOf(Labels) ?? []);
  }

  async create(owner: Owner, cidr: string, router: string): Promise<void> {
    const network: Docker.NetworkCreateOptions = {
      Name: nameOf(owner),
      CheckDuplicate: true,
      Driver: 'bridge',
      EnableIPv6: false,
      IPAM: { Driver: 'default', Config: [{ Subnet: cidr, Gateway: router }] },
      Options: { 'com.docker.network.bridge.name': this.labels.bridgeOf(owner) },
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

  /** Detaches whatever was left attached, and removes the network. True once it is seen gone. */
  async remove(owner: Owner): Promise<boolean> {
    const network = await this.inspect(owner);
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
        const isMiscount =
          network.attached.length === 0 && /active endpoints/.test(messageOf(error));
        throw isMiscount ? new Outage(MISCOUNT, { cause: error }) : error;
      });
    return (await this.inspect(owner)) === undefined;
  }
}
