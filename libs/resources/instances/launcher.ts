import { randomUUID } from 'node:crypto';
import { Injectable } from '@nestjs/common';
import {
  assertPermitted,
  BYTES_PER_MB,
  currentActor,
  Database,
  DataKeys,
  Handles,
  invalidField,
} from '#platform';
import { Ledger } from '#reconcile';
import type { Change, Work } from '#reconcile';
import { History } from '#resources/history';
import { HostPorts, Placements } from '#resources/hosts';
import type { PlacementConstraints } from '#resources/hosts';
import { QUOTA_USAGE, Quotas } from '#resources/identity';
import type { Amounts } from '#resources/identity';
import { Dependencies } from '#resources/model';
import { SecretsService } from '#resources/secrets';
import type { SecretHolder } from '#resources/secrets';
import { Memberships, SecurityGroupsService } from '#resources/security-groups';
import { Attachments, VolumesService } from '#resources/volumes';
import type { Volume } from '#resources/volumes';
import { Addresses, VpcsService } from '#resources/vpcs';
import { sizeOf } from './instance-types.js';
import { INSTANCE, Instance, LOGIN_PLACE, memberOf } from './instance.entity.js';
import type { SecretReference } from './instance.entity.js';
import type { LaunchDto } from './launch.dto.js';
import { parsePorts } from './ports.js';

/** What an instance of this size takes of the quota. */
export const amountsOf = ({ cpus, memoryBytes }: Pick<Instance, 'cpus' | 'memoryBytes'>) => ({
  instances: 1,
  vcpus: cpus,
  memoryMb: Math.ceil(memoryBytes / BYTES_PER_MB),
});

/** Takes all that a new instance needs (quota, address, ports, name) in one transaction. */
@Injectable()
export class Launcher {
  constructor(
    private readonly db: Database,
    private readonly ledger: Ledger,
    private readonly quotas: Quotas,
    private readonly placements: Placements,
    private readonly hostPorts: HostPorts,
    private readonly vpcs: VpcsService,
    private readonly addresses: Addresses,
    private readonly volumes: VolumesService,
    private readonly attachments: Attachments,
    private readonly groups: SecurityGroupsService,
    private readonly memberships: Memberships,
    private readonly dataKeys: DataKeys,
    private readonly secrets: SecretsService,
    private readonly dependencies: Dependencies,
    private readonly history: History,
  ) {}

  /** @param spreadGroupId spreads it, and all others with the same, over zones and hosts. */
  async launch(request: LaunchDto, spreadGroupId?: string): Promise<Change<Instance>> {
    const id = randomUUID();
    const { tenantId } = currentActor();
    const { name, image, registry_auth: login } = request;
    const ports = parsePorts(request.ports);
    const size = sizeOf(request.instance_type, request.cpu_limit, request.memory_limit);

    await this.quotas.assertAvailable(amountsOf(size));
    const place = await this.vpcs.place(request.vpc_id, request.subnet_id);
    const key = login && (await this.dataKeys.create({ id, tenantId }));
    if (request.volumes.length > 0) assertPermitted('volume:update');
    const volumes: Volume[] = [];
    for (const { volume_id: ref } of request.volumes)
      volumes.push(await this.volumes.lockUsable(ref));
    const room = await this.reserveRoom(
      { ...size, id, tenantId, ports: request.ports ?? null },
      spreadGroupId,
      {
        on: place.vpc.hostId ?? volumes.find(({ hasBeenUsed }) => hasBeenUsed)?.hostId,
        prefer: volumes[0]?.hostId,
        wish: request.placement,
      },
    );
    const instance = await this.db.owned(Instance, 'instance').insert({
      ...size,
      id,
      name,
      image,
      wanted: 'running',
      sealedLogin: key?.seal(login, LOGIN_PLACE),
      secrets: await this.borrowSecrets({ resourceId: id, holderId: id }, request),
      cmd: request.cmd?.length ? request.cmd : null,
      env: request.env?.length ? request.env : null,
      init: request.init,
      restartPolicy: request.restart_policy,
      readinessCheck: request.readiness_check,
      metadata: request.metadata,
      labels: request.labels,
      ...room,
      placement: request.placement,
      vpcId: place.vpc.id,
      subnetId: place.subnet?.id,
      privateIp: await this.addresses.allocate(place, id),
      ports: request.ports,
    });
    await this.hostPorts.reserve(room.hostId, id, ports);
    await this.dependencies.add(id, 'network', place.vpc.id, place.subnet?.id);
    await this.history.record('instance.launch', instance, { name, image });
    return this.ledger.change(INSTANCE, Instance, instance, await this.fit(instance, request));
  }

  /** Takes again what an instance gave back when its launch was abandoned. Resolves to its place. */
  async readmit(instance: Instance): Promise<Partial<Instance>> {
    await this.quotas.assertAvailable(amountsOf(instance));
    const room = await this.reserveRoom(instance, undefined, await this.termsOf(instance));
    await this.hostPorts.reserve(room.hostId, instance.id, parsePorts(instance.ports));
    await this.ledger.moveTo(room.hostId, instance.id);
    return room;
  }

  /** Which hosts will do for one that has never run. */
  async termsOf({ id, vpcId, placement: wish }: Instance): Promise<PlacementConstraints> {
    const volume = (await this.attachments.of(id)).find(({ hasBeenUsed }) => hasBeenUsed);
    return { on: volume?.hostId ?? (await this.addresses.networkOf(vpcId)).hostId, wish };
  }

  private async reserveRoom(
    instance: Pick<Instance, 'id' | 'tenantId' | 'cpus' | 'memoryBytes' | 'ports'>,
    spreadGroupId: string | undefined,
    terms: PlacementConstraints,
  ) {
    const { id, tenantId, cpus } = instance;
    const { memoryMb } = amountsOf(instance);
    const ports = parsePorts(instance.ports).flatMap(({ hostPort }) => hostPort || []);
    const resident = { id, tenantId, kind: 'instance', cpus, memoryMb, spreadGroupId };
    const { hostId, obstacle } = await this.placements.reserve(resident, { ...terms, ports });
    return { hostId, awaitsRoom: obstacle !== undefined, statusReason: obstacle ?? null };
  }

  /** Keeps the secrets that a launch names from being deleted, until their holder lets go. */
  async borrowSecrets(
    holder: SecretHolder,
    request: Pick<LaunchDto, 'env' | 'secrets'>,
  ): Promise<SecretReference[]> {
    const taken = new Set(request.env?.map((variable) => variable.split('=', 1)[0]));
    const references: SecretReference[] = [];
    for (const { env, secret_id: ref, version } of request.secrets) {
      if (taken.has(env))
        throw invalidField('secrets', `must not set ${env}, which is set already`);
      taken.add(env);
      const use = { ...holder, variable: env, version: version ?? null };
      references.push({ env, secret_id: await this.secrets.lend(ref, use), version });
    }
    return references;
  }

  /** Gives it its volumes and groups. Resolves to the work of those whose rules name the groups. */
  private async fit(instance: Instance, request: LaunchDto): Promise<Work[]> {
    for (const { volume_id: ref, mount_path: path } of request.volumes) {
      await this.attachments.begin(await this.volumes.lockUsable(ref), instance, path);
    }
    const work: Work[] = [];
    for (const ref of request.security_group_ids) {
      assertPermitted('sg:update');
      const group = await this.groups.lock(ref, instance.vpcId);
      work.push(...(await this.memberships.join(memberOf(instance), group)));
      instance.groupIds = [...new Set(instance.groupIds).add(group.id)].sort();
    }
    return work;
  }

  @Handles(QUOTA_USAGE)
  async usedBy(tenantId: string): Promise<Partial<Amounts>> {
    const [used = {}] = await this.db.query<Partial<Amounts>>(
      `SELECT count(*) AS instances, coalesce(sum(cpus), 0) AS vcpus,
              coalesce(sum(ceil(memory_bytes / $2::float8)), 0) AS "memoryMb"
       FROM instances WHERE tenant_id = $1 AND holds_quota`,
      [tenantId, BYTES_PER_MB],
    );
    return used;
  }
}
