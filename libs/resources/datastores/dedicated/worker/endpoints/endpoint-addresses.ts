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
import { ENGINES } from '#engines';
import { definedIn } from '#platform';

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
  /** Also replaces `socket`. */
  save(socket: Socket): Promise<void>;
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
  async start(
    { run, set }: SetContext,
    endpoint: Endpoint,
    containerId: string,
    begin = () => this.containers.start(containerId),
  ): Promise<boolean> {
    try {
      await begin();
      return true;
    } catch (error) {
      await this.containers.remove(containerId);
      const { socket, owner } = endpoint;
      const busyPort = busyPortOf(error);
      if (!busyPort) throw error;
      if (socket.host) {
        throw new Error(`Another program on the host uses port ${busyPort}.`, { cause: error });
      }
      await run.write(async () => {
        await this.hostPorts.pickAgain(owner.id, busyPort);
        const held = await this.hostPorts.heldBy(owner.id);
        const portFor = (privatePort?: number) =>
          held.find((it) => it.containerPort === privatePort)?.hostPort;
        const tlsPort = socket.tlsPort && portFor(ENGINES[set.engine].tlsPort);
        await endpoint.save({
          ...socket,
          port: portFor(socket.privatePort) ?? socket.port,
          tlsPort,
        });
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
  ): Endpoint {
    if (!socket?.privateIp || !socket.privatePort) throw new Error(`${owner.kind} has no address`);
    const publishing = this.hosts.publishing(hostId);
    const { address } = publishing;
    // A database's clients go through its proxy. A cache has none.
    const isNamed = set.proxy ? socket === set.proxy : owner.kind === SERVER_KIND;
    const alias = isNamed ? (set.dnsName ?? undefined) : undefined;
    const { tlsPort } = ENGINES[set.engine];
    const ports = [{ address, hostPort: socket.port, containerPort: socket.privatePort }];
    if (set.hasTls && tlsPort && socket.tlsPort)
      ports.push({ address, hostPort: socket.tlsPort, containerPort: tlsPort });
    const endpoint: Endpoint = {
      owner,
      socket,
      save: async (changed) => {
        // Without its undefined fields, it equals what the column gives back.
        endpoint.socket = definedIn(changed) as Socket;
        await save(endpoint.socket);
      },
      publicHost: publishing.hostOf(address),
      attachment: { network: network.owner, address: socket.privateIp, alias },
      ports: set.isPublished ? ports : [],
    };
    return endpoint;
  }
}
