import { randomUUID } from 'node:crypto';
import { Injectable } from '@nestjs/common';
import { assertPermitted, DataKeys, addWarning } from '#platform';
import { LaunchSecrets, parsePorts } from '#resources/instances';
import type { LaunchDto, RegistryAuthDto } from '#resources/instances';
import { Dependencies } from '#resources/model';
import { SecretValues } from '#resources/secrets';
import { SecurityGroupsService } from '#resources/security-groups';
import { VolumesService } from '#resources/volumes';
import { VpcsService } from '#resources/vpcs';
import { Bindings } from '../bindings/bindings.js';
import type { ScalingGroup } from '../groups/group.entity.js';
import type { Template } from './template.js';
import type { TemplateDto } from './template.dto.js';

const LOGIN_PLACE = 'registry login';
const MAX_NAME_STEM_LENGTH = 48;

type Owner = Pick<ScalingGroup, 'id' | 'tenantId' | 'name' | 'vpcId'>;

const purposeOf = ({ id }: Pick<Template, 'id'>) => `template ${id}`;

/**
 * Creates templates and turns them into launch requests. The caller's permissions are checked at
 * creation, since a worker later launches members with no caller.
 */
@Injectable()
export class TemplatesService {
  constructor(
    private readonly dataKeys: DataKeys,
    private readonly launchSecrets: LaunchSecrets,
    private readonly secrets: SecretValues,
    private readonly vpcs: VpcsService,
    private readonly volumes: VolumesService,
    private readonly securityGroups: SecurityGroupsService,
    private readonly bindings: Bindings,
    private readonly dependencies: Dependencies,
  ) {}

  /** This also creates the group's data key. */
  async createFirst(group: Owner, request: TemplateDto): Promise<Template> {
    await this.dataKeys.create(group);
    return this.create(group, 1, request);
  }

  async create(group: Owner, number: number, request: TemplateDto): Promise<Template> {
    const id = randomUUID();
    const { registry_auth: login, ...given } = request;
    if (parsePorts(given.ports).some(({ hostPort }) => hostPort !== 0)) {
      addWarning(
        'Members cannot share a host port, so each gets one picked. Use a load balancer for a fixed one.',
      );
    }
    const { subnet } = await this.vpcs.lockLocation(group.vpcId, given.subnet_id);
    const holder = { resourceId: group.id, holderId: id };
    const fields: Template['fields'] = {
      ...given,
      subnet_id: subnet?.id,
      secrets: await this.launchSecrets.addReferences(holder, given),
      files: await this.launchSecrets.addFiles(holder, given),
      uses: await this.bindings.admit(given, group.vpcId),
      volumes: [],
      security_group_ids: [],
    };
    for (const mount of given.volumes) {
      assertPermitted('volume:update');
      const volume = await this.volumes.lockUsable(mount.volume_id);
      fields.volumes.push({ ...mount, volume_id: volume.id });
    }
    for (const ref of given.security_group_ids) {
      assertPermitted('sg:update');
      fields.security_group_ids.push((await this.securityGroups.lock(ref, group.vpcId)).id);
    }
    const volumeIds = fields.volumes.map(({ volume_id }) => volume_id);
    const datastoreIds = fields.uses?.map(({ database, cache }) => database ?? cache) ?? [];
    const needed = [subnet?.id, ...volumeIds, ...datastoreIds, ...fields.security_group_ids];
    await this.dependencies.add(group.id, purposeOf({ id }), ...needed);
    const sealed = login && (await this.dataKeys.of(group)).seal(login, LOGIN_PLACE);
    return { id, number, fields, sealedLogin: sealed?.toString('base64') };
  }

  async loginOf(group: Owner, { sealedLogin }: Template): Promise<RegistryAuthDto | undefined> {
    if (!sealedLogin) return undefined;
    const key = await this.dataKeys.of(group);
    return key.open(Buffer.from(sealedLogin, 'base64'), LOGIN_PLACE) as RegistryAuthDto;
  }

  /** @param infix goes between the group's name and the random part of the instance's. */
  async launchRequestOf(group: Owner, template: Template, infix = ''): Promise<LaunchDto> {
    const { fields } = template;
    const stem = group.name.replace(/[^\w-]+/g, '-').slice(0, MAX_NAME_STEM_LENGTH);
    const ports = parsePorts(fields.ports).map(({ containerPort }) => `0:${containerPort}`);
    return {
      ...fields,
      name: `${stem.replace(/^-|-$/g, '') || 'member'}-${infix}${randomUUID().slice(0, 8)}`,
      vpc_id: group.vpcId,
      ports: ports.join() || undefined,
      labels: { ...fields.labels, 'cloudyard.group': group.name },
      registry_auth: await this.loginOf(group, template),
    };
  }

  /** Releases the secrets and resources that a template refers to, unless it is the `kept` one. */
  async release(group: Owner, template: Template | null, kept: Template | null): Promise<void> {
    if (!template || template.id === kept?.id) return;
    await this.secrets.release(group.id, template.id);
    await this.dependencies.remove(group.id, purposeOf(template));
  }
}
