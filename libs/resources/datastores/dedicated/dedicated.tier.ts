import { Inject, Injectable } from '@nestjs/common';
import { ENGINES } from '#engines';
import { currentActor, definedIn, SETTINGS } from '#platform';
import type { Settings } from '#platform';
import { Ledger } from '#reconcile';
import { HostPorts, Placements } from '#resources/hosts';
import { Quotas } from '#resources/identity';
import { ManagedVolumes } from '#resources/volumes';
import { Addresses, VpcsService } from '#resources/vpcs';
import type { NetworkLocation } from '#resources/vpcs';
import { newPassword } from '../connections/credentials.js';
import { DATASTORE } from '../datastore.entity.js';
import type { Datastore, DatastoreWithSet } from '../datastore.entity.js';
import { DatastoresStore } from '../datastores.store.js';
import { proxyPlacementOf } from '../replica-set.entity.js';
import type { EngineName, ReplicaSet, Socket } from '../replica-set.entity.js';
import { Tier } from '../tiers/tier.js';
import type { NewDatastore, Reservation } from '../tiers/tier.js';
import { catalogueOf, PORTS } from './engine-catalogue.js';
import { hostIdOf } from './host-id.js';
import type { Hosted } from './host-id.js';
import { assertFitsIn, assertGrowthCapFits, formerSizeOf, withServerSize } from './server-size.js';
import type { SizedSet } from './server-size.js';

/** Where a container runs: its VPC and its host. */
type Location = NetworkLocation & { hostId: string };

/**
 * Gives each database or cache a server of its own: a container on a volume, in the tenant's VPC.
 */
@Injectable()
export class DedicatedTier extends Tier {
  readonly name = 'dedicated';
  readonly unsupportedFields = [];

  constructor(
    @Inject(SETTINGS) private readonly settings: Settings,
    private readonly ledger: Ledger,
    private readonly quotas: Quotas,
    private readonly datastores: DatastoresStore,
    private readonly placements: Placements,
    private readonly hostPorts: HostPorts,
    private readonly vpcs: VpcsService,
    private readonly addresses: Addresses,
    private readonly volumes: ManagedVolumes,
  ) {
    super();
  }

  private get catalogue() {
    return catalogueOf(this.settings.CLOUDYARD_DATABASE_IMAGES);
  }

  engineVersions() {
    return Promise.resolve(this.catalogue);
  }

  /** For a version that `engineVersions` lists. */
  imageOf(engine: EngineName, version: string): string {
    const entry = this.catalogue.find((each) => each.engine === engine && each.version === version);
    if (!entry) throw new Error(`There is no image for ${engine} ${version}`);
    return entry.image;
  }

  async reserve({ set: requested, name, vpcRef }: NewDatastore): Promise<Reservation> {
    const sized = withServerSize({ hasTls: true, ...requested });
    assertGrowthCapFits(sized, requested.maxStorageGb);
    const { engine, version } = sized;
    const volumeId = await this.volumes.prepare(sized.kmsKeyId);
    const network = await this.vpcs.lockLocation(vpcRef);
    const datastore = await this.reserveServer(network, sized, sized.primaryId, {
      volumeId,
      prefix: 'db-vol',
    });
    const { hostId } = datastore;
    const location = { ...network, hostId };
    return {
      datastore,
      set: {
        ...sized,
        image: this.imageOf(engine, version),
        hostId,
        vpcId: location.vpc.id,
        ...(await this.reserveEndpoints(location, sized)),
        databaseName: requested.databaseName ?? ENGINES[engine].databaseNameOf(name),
      },
      login: { username: ENGINES[engine].tenantUser, password: newPassword() },
    };
  }

  async reserveChange(
    { datastore: primary, set }: DatastoreWithSet,
    changes: Partial<ReplicaSet>,
  ): Promise<Partial<ReplicaSet>> {
    const next = withServerSize({ ...set, ...changes });
    const { storageGb, cpus, memoryMb } = next;
    const isResized = next.instanceType !== set.instanceType;
    if (isResized) assertFitsIn(next, set);
    assertGrowthCapFits(next, changes.maxStorageGb);
    const members = await this.datastores.membersOf(set);
    await this.quotas.assertAvailable({
      storageGb: (storageGb - set.storageGb) * members.length,
      vcpus: (cpus - set.cpus) * members.length,
      memoryMb: (memoryMb - set.memoryMb) * members.length,
    });
    const network = await this.lockVpc(set);
    const locationOf = (part: Hosted) => ({ ...network, hostId: hostIdOf(part) });
    for (const datastore of members) {
      await this.placements.resize(datastore.id, { cpus, memoryMb });
      await this.volumes.grow(datastore.id, storageGb);
      const location = locationOf(datastore);
      const { id, server } = datastore;
      const needsExporter = next.hasMetrics && !datastore.exporter;
      const fields = definedIn({
        formerSize: isResized ? formerSizeOf(datastore, set, next) : undefined,
        exporter: needsExporter
          ? await this.reserveSocket(location, id, PORTS.exporter)
          : undefined,
        server:
          server && !server.tlsPort
            ? await this.withTlsPort(location, id, next, server)
            : undefined,
      });
      await this.datastores.ofKind(set.kind).update(datastore, fields);
      if (id === primary.id) Object.assign(primary, fields);
    }
    const needsPooler = next.isPooled && !set.pooler;
    const pooler = needsPooler
      ? { pooler: await this.reserveSocket(locationOf(set), set.id, PORTS.pooler) }
      : {};
    return { storageGb, cpus, memoryMb, ...pooler };
  }

  async reserveReplica(set: ReplicaSet, id: string): Promise<Partial<Datastore>> {
    const volumeId = await this.volumes.prepare(set.kmsKeyId);
    return this.reserveServer(await this.lockVpc(set), set, id, {
      volumeId,
      prefix: 'db-replica-vol',
    });
  }

  /**
   * Reserves the proxy and the pooler of the new set, with the id `id`, that a promoted replica
   * leads.
   */
  async reservePromotion({ datastore, set }: DatastoreWithSet, id: string) {
    const location = { ...(await this.lockVpc(set)), hostId: hostIdOf(datastore) };
    await this.placements.joinSpreadGroup(datastore.id, id);
    return { hostId: location.hostId, ...(await this.reserveEndpoints(location, { ...set, id })) };
  }

  private async lockVpc({ id, vpcId }: ReplicaSet): Promise<NetworkLocation> {
    if (!vpcId) throw new Error(`${id} is in the dedicated tier, and has no VPC`);
    return { vpc: await this.vpcs.lockUsable(vpcId) };
  }

  /**
   * Reserves all that one server needs: quota, capacity on a host, a volume, ports and an address.
   */
  private async reserveServer(
    network: NetworkLocation,
    sized: SizedSet,
    id: string,
    disk: { volumeId: string; prefix: string },
  ) {
    const { cpus: vcpus, memoryMb, storageGb: sizeGb, kmsKeyId = null } = sized;
    await this.quotas.assertAvailable({ vcpus, memoryMb, storageGb: sizeGb });
    const { tenantId } = currentActor();
    const { hostId, obstacle } = await this.placements.reserve(
      { id, tenantId, kind: sized.kind, cpus: vcpus, memoryMb, spreadGroupId: sized.id },
      { on: network.vpc.hostId, unfit: await this.volumes.unfitFor({ sizeGb, kmsKeyId }) },
    );
    const location = { ...network, hostId };
    const name = `${disk.prefix}-${id.slice(0, 8)}`;
    await this.volumes.create({ id: disk.volumeId, name, sizeGb, kmsKeyId, hostId, holderId: id });
    await this.ledger.request(DATASTORE, { id, tenantId, hostId });
    const server = await this.reserveSocket(location, id, ENGINES[sized.engine].port);
    return {
      hostId,
      awaitsCapacity: obstacle !== undefined,
      statusReason: obstacle ?? null,
      server: await this.withTlsPort(location, id, sized, server),
      exporter: sized.hasMetrics ? await this.reserveSocket(location, id, PORTS.exporter) : null,
    };
  }

  private async reserveEndpoints(location: Location, { id, kind, engine, isPooled }: SizedSet) {
    if (kind === 'database')
      await this.placements.assign(proxyPlacementOf(id, currentActor()), location.hostId);
    return {
      proxy:
        kind === 'database' ? await this.reserveSocket(location, id, ENGINES[engine].port) : null,
      pooler: isPooled ? await this.reserveSocket(location, id, PORTS.pooler) : null,
    };
  }

  private async reserveSocket(
    location: Location,
    holderId: string,
    privatePort: number,
  ): Promise<Socket> {
    const port = await this.reservePort(location, holderId, privatePort);
    return { port, privatePort, privateIp: await this.addresses.allocate(location, holderId) };
  }

  /** Adds a second published port, if the engine needs one for TLS. */
  private async withTlsPort(location: Location, holderId: string, set: SizedSet, socket: Socket) {
    const { tlsPort } = ENGINES[set.engine];
    if (!set.hasTls || !tlsPort) return socket;
    return { ...socket, tlsPort: await this.reservePort(location, holderId, tlsPort) };
  }

  private async reservePort({ hostId }: Location, holderId: string, containerPort: number) {
    await this.hostPorts.reserve(hostId, holderId, [{ hostPort: 0, containerPort }]);
    const held = await this.hostPorts.heldBy(holderId);
    const port = held.find((it) => it.containerPort === containerPort)?.hostPort;
    if (port === undefined)
      throw new Error(`${holderId} was given no host port for ${containerPort}`);
    return port;
  }
}
