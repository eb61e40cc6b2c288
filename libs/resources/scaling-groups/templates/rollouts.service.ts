import { isDeepStrictEqual } from 'node:util';
import { Injectable } from '@nestjs/common';
import { Database } from '#platform';
import { NO_LAUNCH_FAILURES, ScalingGroup } from '../groups/group.entity.js';
import { MembersStore } from '../members/members.store.js';
import type { Template } from './template.js';
import type { TemplateDto } from './template.dto.js';
import { TemplatesService } from './templates.service.js';

/** As in Docker, a name's first part is a registry only if it looks like a host name. */
const registryOf = (image: string) => /^([^/]*[.:][^/]*|localhost)\//.exec(image)?.[1];

/** Drops undefined fields, as a JSON column does. */
const asStored = (value: object) => JSON.parse(JSON.stringify(value)) as unknown;

/** Gives a locked group another template. The group's reconciler then replaces the members. */
@Injectable()
export class RolloutsService {
  constructor(
    private readonly db: Database,
    private readonly templates: TemplatesService,
    private readonly members: MembersStore,
  ) {}

  /** An edit that returns to the last working template keeps the members from that template. */
  async edit(group: ScalingGroup, edits: Partial<TemplateDto>): Promise<void> {
    const { template, provenTemplate: proven } = group;
    const request = { ...template.fields, ...edits };
    if (isDeepStrictEqual(asStored(request), template.fields)) return;
    if (!proven || !isDeepStrictEqual(asStored(request), proven.fields)) {
      return this.replace(group, request);
    }
    const number = template.number + 1;
    await this.members.renumberTemplate(group.id, proven.id, number);
    await this.setTemplate(group, { ...proven, number });
  }

  /** The API never shows a registry login, so the login is kept while the registry is the same. */
  async replace(group: ScalingGroup, request: TemplateDto): Promise<void> {
    const { template: before } = group;
    const isSameRegistry = registryOf(request.image) === registryOf(before.fields.image);
    const kept = isSameRegistry ? await this.templates.loginOf(group, before) : undefined;
    const withLogin = { ...request, registry_auth: request.registry_auth ?? kept };
    await this.setTemplate(group, await this.templates.create(group, before.number + 1, withLogin));
  }

  private async setTemplate(group: ScalingGroup, template: Template): Promise<void> {
    await this.templates.release(group, group.template, group.provenTemplate);
    await this.db
      .owned(ScalingGroup, 'scaling group')
      .update(group, { template, conditions: [], ...NO_LAUNCH_FAILURES });
  }
}
