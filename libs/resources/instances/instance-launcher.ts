import { randomUUID } from 'node:crypto';
import { Injectable } from '@nestjs/common';
import { currentActor, Database } from '#platform';
import { Ledger } from '#reconcile';
import type { Change } from '#reconcile';
import { History } from '#resources/history';
import { Quotas } from '#resources/identity';
import { Addresses, VpcsService } from '#resources/vpcs';
import { InstancePlacement } from './instance-placement.js';
import type { PlacementFields } from './instance-placement.js';
import { amountsOf, sizeOf } from './instance-types.js';
import { INSTANCE, Instance } from './instance.entity.js';
import { LaunchAttachments } from './launch-attachments.js';
import { LaunchSecrets } from './launch-secrets.js';
import type { LaunchDto } from './launch.dto.js';
import { parsePorts } from './parse-ports.js';

/** What only another resource can ask of a launch. */
interface LaunchOptions extends Partial<Pick<Instance, 'id' | 'sharedDnsName' | 'runsOnce'>> {
  /** Instances with the same spread group are spread over zones and hosts. */
  spreadGroupId?: string;
  /** Variables that are stored encrypted, and never shown. */
  credentials?: Record<string, string>;
}

/** Reserves all that a new instance needs (quota, host, address, ports, name) in one transaction. */
@Injectable()
export class InstanceLauncher {
  constructor(
    private readonly db: Database,
    private readonly ledger: Ledger,
    private readonly quotas: Quotas,
    private readonly vpcs: VpcsService,
    private readonly addresses: Addresses,
    private readonly placement: InstancePlacement,
    private readonly attachments: LaunchAttachments,
    private readonly secrets: LaunchSecrets,
    private readonly history: History,
  ) {}

  async launch(request: LaunchDto, options: LaunchOptions = {}): Promise<Change<Instance>> {
    const { id = randomUUID(), spreadGroupId, sharedDnsName, runsOnce } = options;
    const { tenantId } = currentActor();
    const { name, image, registry_auth: login } = request;
    const ports = parsePorts(request.ports);
    const size = sizeOf(request.instance_type, request.cpu_limit, request.memory_limit);

    await this.quotas.assertAvailable(amountsOf(size));
    const location = await this.vpcs.lockLocation(request.vpc_id, request.subnet_id);
    const sealed = await this.secrets.seal({ id, tenantId }, login, options.credentials);
    const volumes = await this.attachments.lockVolumes(request);
    const placed = await this.placement.reserve(
      { ...size, id, tenantId, ports: request.ports ?? null },
      {
        on: location.vpc.hostId ?? volumes.find(({ hasBeenUsed }) => hasBeenUsed)?.hostId,
        prefer: volumes[0]?.hostId,
        selector: request.placement,
      },
      spreadGroupId,
    );

    const instance = await this.db.owned(Instance, 'instance').insert({
      ...size,
      id,
      name,
      image,
      wanted: 'running',
      hasStrictDiskSize: true,
      ...sealed,
      runsOnce,
      sharedDnsName,
      secrets: await this.secrets.addReferences({ resourceId: id, holderId: id }, request),
      files: (await this.secrets.addFiles({ resourceId: id, holderId: id }, request)) ?? [],
      overrides: {
        entrypoint: request.entrypoint,
        workingDir: request.working_dir,
        user: request.user,
      },
      cmd: request.cmd?.length ? request.cmd : null,
      env: request.env?.length ? request.env : null,
      init: request.init,
      restartPolicy: request.restart_policy,
      readinessCheck: request.readiness_check,
      metadata: request.metadata,
      labels: request.labels,
      ...placed,
      placement: request.placement,
      vpcId: location.vpc.id,
      subnetId: location.subnet?.id,
      privateIp: await this.addresses.allocate(location, id),
      ports: request.ports,
    });
    await this.attachments.attachNetwork(instance, ports);
    await this.history.record('instance.launch', instance, { name, image });
    await this.attachments.attachVolumes(instance, request);
    const otherWork = await this.attachments.joinGroups(instance, request);
    return this.ledger.change(INSTANCE, Instance, instance, otherWork);
  }

  /** Reserves again what an instance released when its launch was abandoned. */
  async readmit(instance: Instance): Promise<PlacementFields> {
    await this.quotas.assertAvailable(amountsOf(instance));
    return this.placement.reserveAgain(instance);
  }
}
