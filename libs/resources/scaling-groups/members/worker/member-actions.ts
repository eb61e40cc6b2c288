import { randomUUID } from 'node:crypto';
import { Injectable } from '@nestjs/common';
import { Database } from '#platform';
import { Quotas } from '#resources/identity';
import { InstancesService, InstanceLauncher } from '#resources/instances';
import { TargetsService } from '#resources/load-balancers';
import { Bindings } from '../../bindings/bindings.js';
import type { ScalingGroup } from '../../groups/group.entity.js';
import { Member } from '../member.entity.js';
import { metricsUrlOf, targetPortOf } from '../../templates/template.js';
import type { Template } from '../../templates/template.js';
import { TemplatesService } from '../../templates/templates.service.js';

/** Each method runs in one fenced transaction, so a member and its instance change together. */
@Injectable()
export class MemberActions {
  constructor(
    private readonly db: Database,
    private readonly templates: TemplatesService,
    private readonly quotas: Quotas,
    private readonly bindings: Bindings,
    private readonly launcher: InstanceLauncher,
    private readonly instances: InstancesService,
    private readonly targets: TargetsService,
  ) {}

  private get members() {
    return this.db.owned(Member, 'member');
  }

  async launch(group: ScalingGroup, template: Template): Promise<Member> {
    const request = await this.templates.launchRequestOf(group, template);
    const id = randomUUID();
    await this.quotas.lock();
    const { variables: credentials, digest } = await this.bindings.lend(group, template, id);
    const options = { id, credentials, spreadGroupId: template.id, sharedDnsName: group.dnsName };
    const { row } = await this.launcher.launch(request, options);
    const { name, privateIp, cpus, memoryBytes } = row;
    const now = new Date();
    return this.members.insert({
      id,
      name,
      groupId: group.id,
      address: privateIp,
      size: { cpus, memoryBytes },
      state: 'starting',
      stateReason: 'It is starting.',
      containerId: null,
      hostId: null,
      launchedAt: now,
      since: now,
      watchedAt: now,
      variablesDigest: digest,
      templateId: template.id,
      templateNumber: template.number,
      targetPort: targetPortOf(template),
      metricsUrl: metricsUrlOf(template, privateIp),
      requests: template.fields.requests ?? {},
    });
  }

  async register(loadBalancerId: string, { id, targetPort }: Member): Promise<void> {
    await this.targets.add(loadBalancerId, { instance_id: id, port: targetPort, weight: 1 });
  }

  /** Resolves to false if the member stays because a user has protected it meanwhile. */
  async remove(group: ScalingGroup, { id }: Member, reason: string, honorsProtection: boolean) {
    const member = await this.members.lock(id);
    if (honorsProtection && member.isProtected) return false;
    await this.members.update(member, { state: 'leaving', stateReason: reason });
    if (await this.instances.lockAny(id)) {
      await this.instances.delete({ ref: id }, group.pacing.stop_grace_seconds);
    }
    return true;
  }
}
