import { Inject, Injectable } from '@nestjs/common';
import { BYTES_PER_GB, BYTES_PER_MB, currentActor, SETTINGS } from '#platform';
import type { Settings } from '#platform';
import { Ledger } from '#reconcile';
import { HostPorts, Placements } from '#resources/hosts';
import { Quotas } from '#resources/identity';
import { INSTANCE_TYPES } from '#resources/instances';
import { ManagedVolumes } from '#resources/volumes';
import { Addresses, VpcsService } from '#resources/vpcs';
import type { Place } from '#resources/vpcs';
import { newPassword } from '../credentials.js';
import { DATASTORE } from '../datastore.entity.js';
import type { Datastore, DatastoreWithSet } from '../datastore.entity.js';
import { DatastoresStore } from '../datastores.store.js';
import { proxyPlacementOf } from '../replica-set.entity.js';
import type { EngineName, ReplicaSet, Socket } from '../replica-set.entity.js';
import { Tier } from '../tier.js';
import type { Admission, Draft } from '../tier.js';
import { catalogueOf, OWNER, PORTS } from './engine-catalogue.js';

const DEFAULTS = { type: 'basic-2', storageGb: 10, maxMemoryMb: 128, eviction: 'allkeys-lru' };
const MAX_DATABASE_NAME_BYTES = 50;
const CACHE_OVERHEAD_MB = 64;
const RESERVED =
  /^(postgres|pgbouncer|template[01]|mysql|sys|(information|performance)_schema|lost\+found)$/i;

type Plan = Draft['set'] & Pick<ReplicaSet, 'storageGb' | 'cpus' | 'memoryMb'>;
type Site = Place & { hostId: string };

/** Its own name, where engines, PgBouncer and the clients' URL parsers all take that as it is. */
function databaseNameOf(engine: EngineName, name: string): string {
  if (engine === 'redis') return '';
  const isPlain = /^[\p{L}\p{N} '"_.-]+$/u.test(name) && !/[^\0-\uffff]/u.test(name);
  return isPlain && Buffer.byteLength(name) <= MAX_DATABASE_NAME_BYTES && !RESERVED.test(name)
    ? name
    : 'app';
}

/** A cache forks to save itself, and keeps an old file on disk while it writes the new one. */
const cacheSizeOf = (maxMemoryMb: number, storageGb = 0) => ({
  memoryMb: 2 * maxMemoryMb + CACHE_OVERHEAD_MB,
  storageGb: Math.max(storageGb, Math.ceil((3 * maxMemoryMb * BYTES_PER_MB) / BYTES_PER_GB)),
});

function planOf(set: Draft['set']): Plan {
  if (set.kind === 'cache') {
    const maxMemoryMb = set.maxMemoryMb ?? DEFAULTS.maxMemoryMb;
    const evictionPolicy = set.evictionPolicy ?? DEFAULTS.eviction;
    return {
      ...set,
      maxMemoryMb,
      evictionPolicy,
      cpus: 1,
      ...cacheSizeOf(maxMemoryMb, set.storageGb),
    };
  }
  const instanceType = set.instanceType ?? DEFAULTS.type;
  const { vcpus: cpus = 1, memoryMb = 0 } =
    INSTANCE_TYPES.find(({ id }) => id === instanceType) ?? {};
  return { ...set, instanceType, cpus, memoryMb, storageGb: set.storageGb ?? DEFAULTS.storageGb };
}

/** A server of its own: a container on a volume, in the tenant's VPC. */
@Injectable()
export class DedicatedTier extends Tier {
  readonly name = 'dedicated';
  readonly lacks = [];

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

  offers() {
    return Promise.resolve(this.catalogue);
  }

  async admit({ set: asked, name, vpcRef }: Draft): Promise<Admission> {
    const plan = planOf(asked);
    const { engine, version } = plan;
    const volumeId = await this.volumes.prepare(plan.kmsKeyId);
    const place = await this.vpcs.place(vpcRef);
    const datastore = await this.equip(place, plan, plan.primaryId, { volumeId, prefix: 'db-vol' });
    const { hostId } = datastore;
    const site = { ...place, hostId };
    const { image } =
      this.catalogue.find((it) => it.engine === engine && it.version === version) ?? {};
    return {
      datastore,
      set: {
        ...plan,
        image,
        hostId,
        vpcId: site.vpc.id,
        ...(await this.endpointsOf(site, plan)),
        databaseName: asked.databaseName ?? databaseNameOf(engine, name),
      },
      login: { username: engine === 'redis' ? 'default' : OWNER, password: newPassword() },
    };
  }

  async revise(
    { set }: DatastoreWithSet,
    changes: Partial<ReplicaSet>,
  ): Promise<Partial<ReplicaSet>> {
    const next = planOf({ ...set, ...changes });
    const { storageGb, memoryMb } = next;
    const members = await this.datastores.membersOf(set);
    await this.quotas.assertRoom({
      storageGb: (storageGb - set.storageGb) * members.length,
      memoryMb: (memoryMb - set.memoryMb) * members.length,
    });
    const place = await this.placeOf(set);
    const siteOf = ({ hostId }: { hostId: string | null }) => ({ ...place, hostId: hostId ?? '' });
    for (const datastore of members) {
      await this.placements.resize(datastore.id, { cpus: set.cpus, memoryMb });
      await this.volumes.grow(datastore.id, storageGb);
      if (!next.isMeasured || datastore.exporter) continue;
      const exporter = await this.socket(siteOf(datastore), datastore.id, PORTS.exporter);
      await this.datastores.stores(set.kind).update(datastore, { exporter });
    }
    const needsPooler = next.isPooled && !set.pooler;
    const pooler = needsPooler
      ? { pooler: await this.socket(siteOf(set), set.id, PORTS.pooler) }
      : {};
    return { storageGb, memoryMb, ...pooler };
  }

  async admitReplica(set: ReplicaSet, id: string): Promise<Partial<Datastore>> {
    const volumeId = await this.volumes.prepare(set.kmsKeyId);
    return this.equip(await this.placeOf(set), set, id, { volumeId, prefix: 'db-replica-vol' });
  }

  /** The ways in of the set, with the id `id`, that a replica is promoted to lead. */
  async admitPromotion({ datastore, set }: DatastoreWithSet, id: string) {
    const site = { ...(await this.placeOf(set)), hostId: datastore.hostId ?? '' };
    await this.placements.joinSpreadGroup(datastore.id, id);
    return { hostId: site.hostId, ...(await this.endpointsOf(site, { ...set, id })) };
  }

  private async placeOf({ vpcId }: ReplicaSet): Promise<Place> {
    return { vpc: await this.vpcs.lockUsable(vpcId ?? '') };
  }

  /** All that one server holds. */
  private async equip(
    place: Place,
    plan: Plan,
    id: string,
    disk: { volumeId: string; prefix: string },
  ) {
    const { cpus: vcpus, memoryMb, storageGb: sizeGb, kmsKeyId = null } = plan;
    await this.quotas.assertRoom({ vcpus, memoryMb, storageGb: sizeGb });
    const { tenantId } = currentActor();
    const { hostId, obstacle } = await this.placements.reserve(
      { id, tenantId, kind: plan.kind, cpus: vcpus, memoryMb, spreadGroupId: plan.id },
      { on: place.vpc.hostId, unfit: await this.volumes.unfitFor({ sizeGb, kmsKeyId }) },
    );
    const site = { ...place, hostId };
    const name = `${disk.prefix}-${id.slice(0, 8)}`;
    await this.volumes.create({ id: disk.volumeId, name, sizeGb, kmsKeyId, hostId, holderId: id });
    await this.ledger.request(DATASTORE, { id, tenantId, hostId });
    return {
      hostId,
      awaitsRoom: obstacle !== undefined,
      statusReason: obstacle ?? null,
      server: await this.socket(site, id, PORTS[plan.engine]),
      exporter: plan.isMeasured ? await this.socket(site, id, PORTS.exporter) : null,
    };
  }

  private async endpointsOf(site: Site, { id, kind, engine, isPooled }: Plan) {
    if (kind === 'database')
      await this.placements.put(proxyPlacementOf(id, currentActor()), site.hostId);
    return {
      proxy: kind === 'database' ? await this.socket(site, id, PORTS[engine]) : null,
      pooler: isPooled ? await this.socket(site, id, PORTS.pooler) : null,
    };
  }

  private async socket(site: Site, holderId: string, privatePort: number): Promise<Socket> {
    const mapping = { hostPort: 0, containerPort: privatePort };
    await this.hostPorts.reserve(site.hostId, holderId, [mapping]);
    const held = await this.hostPorts.heldBy(holderId);
    const { hostPort: port = 0 } = held.find((it) => it.containerPort === privatePort) ?? {};
    return { port, privatePort, privateIp: await this.addresses.allocate(site, holderId) };
  }
}
