import { isDeepStrictEqual } from 'node:util';
import { Injectable } from '@nestjs/common';
import { Database } from '#platform';
import { FRESH_START, ScalingGroup } from '../groups/group.entity.js';
import { Member } from '../members/member.entity.js';
import type { TemplateDto } from './template.dto.js';
import type { Template } from './template.js';
import { Templates } from './templates.service.js';

/** As Docker reads a name: its first part is a host only if it looks like one. */
const registryOf = (image: string) => /^([^/]*[.:][^/]*|localhost)\//.exec(image)?.[1] ?? '';
const plain = (value: object) => JSON.parse(JSON.stringify(value)) as unknown;

/** Gives a locked group another template. Its reconciler does the rest. */
@Injectable()
export class Rollouts {
  constructor(
    private readonly db: Database,
    private readonly templates: Templates,
  ) {}

  /** Going back to the last template that worked keeps the members that it made. */
  async edit(group: ScalingGroup, edits: Partial<TemplateDto>): Promise<void> {
    const { template, provenTemplate: proven } = group;
    const request = { ...template.fields, ...edits };
    if (isDeepStrictEqual(plain(request), template.fields)) return;
    if (!proven || !isDeepStrictEqual(plain(request), proven.fields)) {
      return this.replace(group, request);
    }
    const number = template.number + 1;
    await this.db
      .unscoped(Member)
      .update({ groupId: group.id, templateId: proven.id }, { templateNumber: number });
    await this.adopt(group, { ...proven, number });
  }

  /** Credentials are never shown, so they stay for as long as the image is from the same registry. */
  async replace(group: ScalingGroup, request: TemplateDto): Promise<void> {
    const { template: before } = group;
    const isSameRegistry = registryOf(request.image) === registryOf(before.fields.image);
    const kept = isSameRegistry ? await this.templates.loginOf(group, before) : undefined;
    const whole = { ...request, registry_auth: request.registry_auth ?? kept };
    await this.adopt(group, await this.templates.make(group, before.number + 1, whole));
  }

  private async adopt(group: ScalingGroup, template: Template): Promise<void> {
    await this.templates.drop(group, group.template, group.provenTemplate);
    await this.db
      .owned(ScalingGroup, 'scaling group')
      .update(group, { template, obstacles: [], ...FRESH_START });
  }
}
