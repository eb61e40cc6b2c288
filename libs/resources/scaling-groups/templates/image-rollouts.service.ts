import { Injectable } from '@nestjs/common';
import { assertPermitted, beingDeleted, Database } from '#platform';
import { permissionsToBind } from '../bindings/binding-rules.js';
import { isSteady, ScalingGroup } from '../groups/group.entity.js';
import { GroupsService } from '../groups/groups.service.js';

export interface RolloutProgress {
  state: 'in_progress' | 'succeeded' | 'failed';
  message: string;
}

/** Rolls out an image to a group for another resource, such as a pipeline, and reports progress. */
@Injectable()
export class ImageRolloutsService {
  constructor(
    private readonly db: Database,
    private readonly groups: GroupsService,
  ) {}

  /** Refuses a caller who could not make the change by hand. The group stays locked. */
  async authorize(ref: string): Promise<ScalingGroup> {
    assertPermitted('asg:update');
    const group = await this.db.owned(ScalingGroup, 'scaling group').lock(ref);
    if (group.deletedAt) throw beingDeleted('scaling group', group.name);
    const { secrets, volumes, security_group_ids: securityGroups } = group.template.fields;
    if (secrets.length > 0) assertPermitted('secret:read');
    for (const permission of permissionsToBind(group.template.fields.uses))
      assertPermitted(permission);
    if (volumes.length > 0) assertPermitted('volume:update');
    if (securityGroups.length > 0) assertPermitted('sg:update');
    return group;
  }

  /** An image that has failed before is tried again, since the cause may be gone by now. */
  async begin(id: string, image: string): Promise<void> {
    const group = await this.authorize(id);
    const { fields } = group.template;
    if (fields.image === image && failureOf(group))
      await this.groups.rollOut(id, fields, undefined);
    else await this.groups.update(id, { image });
  }

  async progress(id: string, image: string): Promise<RolloutProgress> {
    const group = await this.db.owned(ScalingGroup, 'scaling group').lookUp(id);
    if (!group || group.deletedAt)
      return { state: 'failed', message: 'The group has been deleted.' };
    const { template, readyCount, outdatedCount, statusReason } = group;
    if (template.fields.image !== image) {
      return {
        state: 'failed',
        message: `The group has since been given ${template.fields.image}.`,
      };
    }
    const failure = failureOf(group);
    if (failure) {
      const cause = group.rolloutPhase === 'members' ? 'A member from the new image failed. ' : '';
      return { state: 'failed', message: cause + failure };
    }
    if (!isSteady(group))
      return { state: 'in_progress', message: statusReason ?? 'The rollout is beginning.' };
    if (outdatedCount > 0) {
      return {
        state: 'failed',
        message: `Protected members that keep the old image: ${outdatedCount}.`,
      };
    }
    if (readyCount === 0) {
      return {
        state: 'succeeded',
        message: `The group has no members, so ${image} is set but untried.`,
      };
    }
    return isProven(group)
      ? {
          state: 'succeeded',
          message: `Members that run ${image} and are ready: all ${readyCount}.`,
        }
      : { state: 'in_progress', message: 'Its members must stay ready for min_ready_seconds.' };
  }
}

const isProven = ({ template, provenTemplate }: ScalingGroup) => provenTemplate?.id === template.id;

/** A group that has never worked has no template to fall back on, so it fails without halting. */
const failureOf = (group: ScalingGroup) =>
  group.haltReason ?? (group.failureCount > 0 && !isProven(group) ? group.lastFailure : null);
