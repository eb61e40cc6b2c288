import { Injectable } from '@nestjs/common';
import { Database } from '#platform';
import { InstancesService, Launcher } from '#resources/instances';
import { TargetsService } from '#resources/load-balancers';
import type { ScalingGroup } from '../../groups/group.entity.js';
import { Member } from '../member.entity.js';
import { metricsUrlOf, targetPortOf } from '../../templates/template.js';
import type { Template } from '../../templates/template.js';
import { Templates } from '../../templates/templates.service.js';

/** Each is for one fenced transaction, so a member and its instance come and go together. */
@Injectable()
export class Moves {
  constructor(
    private readonly db: Database,
    private readonly templates: Templates,
    private readonly launcher: Launcher,
    private readonly instances: InstancesService,
    private readonly targets: TargetsService,
  ) {}

  private get members() {
    return this.db.owned(Member, 'member');
  }

  async launch(group: ScalingGroup, template: Template): Promise<Member> {
    const request = await this.templates.launchOf(group, template);
    const { row } = await this.launcher.launch(request, template.id);
    const { id, name, privateIp, cpus, memoryBytes } = row;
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
      templateId: template.id,
      templateNumber: template.number,
      targetPort: targetPortOf(template),
      metricsUrl: metricsUrlOf(template, privateIp),
      requests: template.fields.requests ?? {},
    });
  }

  async join(lbId: string, { id, targetPort }: Member): Promise<void> {
    await this.targets.add(lbId, { instance_id: id, port: targetPort, weight: 1 });
  }

  /** False if it was spared, since it has been protected meanwhile. */
  async retire(group: ScalingGroup, { id }: Member, why: string, mayBeSpared: boolean) {
    const member = await this.members.lock(id);
    if (mayBeSpared && member.isProtected) return false;
    await this.members.update(member, { state: 'leaving', stateReason: why });
    if (await this.instances.lockAny(id)) {
      await this.instances.delete({ ref: id }, group.pacing.stop_grace_seconds);
    }
    return true;
  }
}
