import { Injectable } from '@nestjs/common';
import { busyPortOf, Containers } from '#drivers';
import type { NetworkSpec, Owner } from '#drivers';
import { HostPorts, KnownHosts } from '#resources/hosts';
import { DATASTORE } from '../../../datastore.entity.js';
import type { Datastore } from '../../../datastore.entity.js';
import { REPLICA_SET } from '../../../replica-set.entity.js';
import type { ReplicaSet, Socket } from '../../../replica-set.entity.js';
import { ReplicaSetStore } from '../../../worker/replica-set.store.js';
import { hostIdOf } from '../set-context.js';
import type { SetContext } from '../set-context.js';

export const OWNERS = {
  server: ({ id }: Datastore) => ({ kind: `${DATASTORE.name}.server`, id }),
  exporter: ({ id }: Datastore) => ({ kind: `${DATASTORE.name}.exporter`, id }),
  copyServer: ({ id }: Datastore) => ({ kind: `${DATASTORE.name}.copy-server`, id }),
  proxy: ({ id }: ReplicaSet) => ({ kind: `${REPLICA_SET.name}.front`, id }),
  pooler: ({ id }: ReplicaSet) => ({ kind: `${REPLICA_SET.name}.pooler`, id }),
};

/** One container's place, and the column that records it. */
export interface Place extends NetworkSpec {
  socket: Socket;
  /** As clients are told. */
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

  ofMember(context: SetContext, datastore: Datastore, part: 'server' | 'exporter'): Place {
    return this.place(
      context,
      hostIdOf(datastore),
      OWNERS[part](datastore),
      datastore[part],
      (socket) => this.replicaSets.record(context.run, datastore, { [part]: socket }),
    );
  }

  ofSet(context: SetContext, part: 'proxy' | 'pooler'): Place {
    const { run, set } = context;
    return this.place(context, hostIdOf(set), OWNERS[part](set), set[part], (socket) =>
      this.replicaSets.note(run, set, { [part]: socket }),
    );
  }

  /** False if its port was busy and another has been picked. One that clients know is kept. */
  async start({ run }: SetContext, place: Place, containerId: string): Promise<boolean> {
    try {
      await this.containers.start(containerId);
      return true;
    } catch (error) {
      await this.containers.remove(containerId);
      const { socket, owner } = place;
      if (!busyPortOf(error)) throw error;
      if (socket.host) {
        throw new Error(`Another program on the host uses port ${socket.port}.`, { cause: error });
      }
      await run.write(async () => {
        await this.hostPorts.pickAgain(owner.id, socket.port);
        const held = await this.hostPorts.heldBy(owner.id);
        const own = held.find(({ containerPort }) => containerPort === socket.privatePort);
        await place.save({ ...socket, port: own?.hostPort ?? socket.port });
      });
      return false;
    }
  }

  /** Call it once something has answered there. */
  publish(place: Place, more: { digest?: string } = {}): Promise<void> {
    return place.save({ ...place.socket, ...more, host: place.publicHost });
  }

  private place(
    { network }: SetContext,
    hostId: string,
    owner: Owner,
    socket: Socket | null,
    save: Place['save'],
  ) {
    if (!socket?.privateIp || !socket.privatePort) throw new Error(`${owner.kind} has no address`);
    const publishing = this.hosts.publishing(hostId);
    const { address } = publishing;
    return {
      owner,
      socket,
      save,
      publicHost: publishing.hostOf(address),
      attachment: { network: network.owner, address: socket.privateIp },
      ports: [{ address, hostPort: socket.port, containerPort: socket.privatePort }],
    };
  }
}
