import { isDeepStrictEqual } from 'node:util';
import { Injectable } from '@nestjs/common';
import { addWarning, asStored, Database, firstFewOf, invalidField } from '#platform';
import {
  firstPhaseOf,
  isSteady,
  NO_LAUNCH_FAILURES,
  ScalingGroup,
} from '../groups/group.entity.js';
import type { RolloutPhase } from '../groups/group.entity.js';
import { MembersStore } from '../members/members.store.js';
import type { Revision } from '../revisions/revision.entity.js';
import { Revisions } from '../revisions/revisions.js';
import type { RevisionOrigin } from '../revisions/revisions.js';
import { nameOfVariable } from './template.js';
import type { Template } from './template.js';
import type { EditEnvDto, TemplateDto } from './template.dto.js';
import { TemplatesService } from './templates.service.js';
import { registryOf } from '#resources/images';

const MAX_VARIABLES = 256;
const UPDATE = { cause: 'update' } as const;

/** Gives a locked group another template. The group's reconciler then replaces the members. */
@Injectable()
export class RolloutsService {
  constructor(
    private readonly db: Database,
    private readonly templates: TemplatesService,
    private readonly members: MembersStore,
    private readonly revisions: Revisions,
  ) {}

  private get groups() {
    return this.db.owned(ScalingGroup, 'scaling group');
  }

  /** An edit that returns to the last working template keeps the members from that template. */
  async edit(group: ScalingGroup, edits: Partial<TemplateDto>): Promise<void> {
    const { template, provenTemplate: proven } = group;
    const isSameImage = (edits.image ?? template.fields.image) === template.fields.image;
    const commit = isSameImage ? template.fields.commit : undefined;
    const request = { ...template.fields, commit, ...edits };
    if (isDeepStrictEqual(asStored(request), template.fields)) return;
    if (!proven || !isDeepStrictEqual(asStored(request), proven.fields)) {
      return this.replace(group, request);
    }
    await this.returnToProven(group, proven, UPDATE);
  }

  async editEnv(group: ScalingGroup, { set, unset }: EditEnvDto): Promise<void> {
    const env = group.template.fields.env ?? [];
    const variables = new Map(env.map((variable) => [nameOfVariable(variable), variable]));
    for (const name of unset) {
      if (!variables.delete(name)) addWarning(`${name} is not set in env.`);
    }
    for (const variable of set) variables.set(nameOfVariable(variable), variable);
    if (variables.size > MAX_VARIABLES) {
      throw invalidField(
        'set',
        `would give it ${variables.size} variables; the limit is ${MAX_VARIABLES}`,
      );
    }
    if (!isDeepStrictEqual([...variables.values()], env)) {
      await this.edit(group, { env: [...variables.values()] });
    }
  }

  /** The API never shows a registry login, so the login is kept while the registry is the same. */
  async replace(group: ScalingGroup, request: TemplateDto): Promise<void> {
    await this.acceptIfServing(group);
    const { template: before } = group;
    const isSameRegistry = registryOf(request.image) === registryOf(before.fields.image);
    const kept = isSameRegistry ? await this.templates.loginOf(group, before) : undefined;
    const withLogin = { ...request, registry_auth: request.registry_auth ?? kept };
    const template = await this.templates.create(group, before.number + 1, withLogin);
    await this.setTemplate(group, template, firstPhaseOf({ ...group, template }), UPDATE);
  }

  /** Replaces the members with ones like those that serve now. */
  async restart(group: ScalingGroup, serving: Template): Promise<void> {
    const origin = { cause: 'restart', repeatedNumber: serving.number } as const;
    await this.setTemplate(group, await this.copyOf(group, serving), 'members', origin);
  }

  /** A revision that has succeeded needs neither its release command nor a canary again. */
  async rollBack(group: ScalingGroup, { template: earlier, status }: Revision): Promise<void> {
    const { provenTemplate: proven } = group;
    const origin = { cause: 'rollback', repeatedNumber: earlier.number } as const;
    if (proven?.id === earlier.id) return this.returnToProven(group, proven, origin);
    const template = await this.copyOf(group, earlier);
    const phase = status === 'SUCCEEDED' ? 'members' : firstPhaseOf({ ...group, template });
    await this.setTemplate(group, template, phase, origin);
  }

  private async copyOf(group: ScalingGroup, earlier: Template): Promise<Template> {
    await this.acceptIfServing(group);
    const registry_auth = await this.templates.loginOf(group, earlier);
    const request = { ...earlier.fields, registry_auth };
    return this.templates.create(group, group.template.number + 1, request);
  }

  /**
   * A group is `ACTIVE` before its members have been ready for `min_ready_seconds`. A change that
   * comes in between must still be able to fall back on their template.
   */
  private async acceptIfServing(group: ScalingGroup): Promise<void> {
    const { template, provenTemplate, rolloutResult, readyCount, outdatedCount, conditions } =
      group;
    const isServing = isSteady(group) && readyCount > 0 && outdatedCount + conditions.length === 0;
    if (rolloutResult || !isServing) return;
    await this.revisions.markSucceeded(group);
    await this.groups.update(group, { provenTemplate: provenTemplate ?? template });
  }

  private async returnToProven(group: ScalingGroup, proven: Template, origin: RevisionOrigin) {
    const number = group.template.number + 1;
    await this.members.renumberTemplate(group.id, proven.id, number);
    await this.setTemplate(group, { ...proven, number }, 'members', origin);
  }

  private async setTemplate(
    group: ScalingGroup,
    template: Template,
    rolloutPhase: RolloutPhase,
    origin: RevisionOrigin,
  ): Promise<void> {
    await this.templates.release(group, group.template, group.provenTemplate);
    await this.groups.update(group, {
      template,
      rolloutPhase,
      rolloutResult: null,
      releaseJobId: null,
      canary: null,
      conditions: [],
      ...NO_LAUNCH_FAILURES,
    });
    await this.revisions.add(group, origin);
  }
}

/** A list replaces the one before it, which people do not expect of variables. */
export function warnOfDroppedVariables({ fields }: Template, env?: string[]): void {
  const kept = env?.map(nameOfVariable);
  const dropped = fields.env?.map(nameOfVariable).filter((name) => kept?.includes(name) === false);
  if (!dropped?.length) return;
  const advice = 'To change single variables, use PATCH …/env or `cloudyard group env set`.';
  addWarning(`env replaces all variables, so this has removed ${firstFewOf(dropped)}. ${advice}`);
}
