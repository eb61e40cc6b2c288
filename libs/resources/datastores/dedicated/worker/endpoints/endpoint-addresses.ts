import { Injectable } from '@nestjs/common';
import { busyPortOf, Containers } from '#drivers';
import type { NetworkSpec, Owner } from '#drivers';
import { HostPorts, KnownHosts } from '#resources/hosts';
import { DATASTORE } from '../../../datastore.entity.js';
import type { Datastore } from '../../../datastore.entity.js';
import { REPLICA_SET } from '../../../replica-set.entity.js';
import type { ReplicaSet, Socket } from '../../../replica-set.entity.js';
import { ReplicaSetStore } from '../../../worker/replica-set.store.js';
import { hostIdOf } from '../../host-id.js';
import type { SetContext } from '../set-context.js';

export const SERVER_KIND = `${DATASTORE.name}.server`;

/** The labels and names of a set's containers follow from these kinds, so the kinds never change. */
export const OWNERS = {
  server: ({ id }: Datastore) => ({ kind: SERVER_KIND, id }),
  exporter: ({ id }: Datastore) => ({ kind: `${DATASTORE.name}.exporter`, id }),
  copyServer: ({ id }: Datastore) => ({ kind: `${DATASTORE.name}.copy-server`, id }),
  proxy: ({ id }: ReplicaSet) => ({ kind: `${REPLICA_SET.name}.front`, id }),
  pooler: ({ id }: ReplicaSet) => ({ kind: `${REPLICA_SET.name}.pooler`, id }),
};

/** Where one container listens, and how to save that in its column. */
export interface Endpoint extends NetworkSpec {
  socket: Socket;
  /** The host name or address that clients are given. */
  publicHost: string;
  save(socket: ReplicaSet['pooler']): Promise<void>;
}

/** Where a replica set's containers listen, inside the VPC and on the host. */
@Injectable()
export class EndpointAddresses {
  constructor(
    private readonly hosts: KnownHosts,
    private readonly containers: Containers,
    private readonly hostPorts: HostPorts,
    private readonly replicaSets: ReplicaSetStore,
  ) {}

  ofMember(context: SetContext, datastore: Datastore, part: 'server' | 'exporter'): Endpoint {
    return this.endpointOf(
      context,
      hostIdOf(datastore),
      OWNERS[part](datastore),
      datastore[part],
      (socket) => this.replicaSets.updateMember(context.run, datastore, { [part]: socket }),
    );
  }

  ofSet(context: SetContext, part: 'proxy' | 'pooler'): Endpoint {
    const { run, set } = context;
    return this.endpointOf(context, hostIdOf(set), OWNERS[part](set), set[part], (socket) =>
      this.replicaSets.updateSet(run, set, { [part]: socket }),
    );
  }

  /**
   * Starts a container. False if its port was busy, and another has been picked for the next try. A
   * port that clients already know is never replaced.
   */
  async start({ run }: SetContext, endpoint: Endpoint, containerId: string): Promise<boolean> {
    try {
      await this.containers.start(containerId);
      return true;
    } catch (error) {
      await this.containers.remove(containerId);
      const { socket, owner } = endpoint;
      if (!busyPortOf(error)) throw error;
      if (socket.host) {
        throw new Error(`Another program on the host uses port ${socket.port}.`, { cause: error });
      }
      await run.write(async () => {
        await this.hostPorts.pickAgain(owner.id, socket.port);
        const held = await this.hostPorts.heldBy(owner.id);
        const replacement = held.find(({ containerPort }) => containerPort === socket.privatePort);
        await endpoint.save({ ...socket, port: replacement?.hostPort ?? socket.port });
      });
      return false;
    }
  }

  /** Call this once the container has answered at the endpoint. */
  publish(endpoint: Endpoint, fields: { digest?: string } = {}): Promise<void> {
    return endpoint.save({ ...endpoint.socket, ...fields, host: endpoint.publicHost });
  }

  private endpointOf(
    { network, set }: SetContext,
    hostId: string,
    owner: Owner,
    socket: Socket | null,
    save: Endpoint['save'],
  ) {
    if (!socket?.privateIp || !socket.privatePort) throw new Error(`${owner.kind} has no address`);
    const publishing = this.hosts.publishing(hostId);
    const { address } = publishing;
    // A database's clients go through its proxy. A cache has none.
    const isNamed = set.proxy ? socket === set.proxy : owner.kind === SERVER_KIND;
    const alias = isNamed ? (set.dnsName ?? undefined) : undefined;
    return {
      owner,
      socket,
      save,
      publicHost: publishing.hostOf(address),
      attachment: { network: network.owner, address: socket.privateIp, alias },
      ports: [{ address, hostPort: socket.port, containerPort: socket.privatePort }],
    };
  }
}
