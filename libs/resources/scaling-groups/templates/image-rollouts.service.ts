import { Injectable } from '@nestjs/common';
import { assertPermitted, beingDeleted, Database } from '#platform';
import { isSteady, ScalingGroup } from '../groups/group.entity.js';
import { GroupsService } from '../groups/groups.service.js';

export interface Progress {
  is: 'moving' | 'succeeded' | 'failed';
  says: string;
}

/** Gives a group another image for some other resource, and tells how that goes. */
@Injectable()
export class ImageRollouts {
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
    if (volumes.length > 0) assertPermitted('volume:update');
    if (securityGroups.length > 0) assertPermitted('sg:update');
    return group;
  }

  /** An image that has failed is tried afresh, since what it lacked may be there by now. */
  async begin(id: string, image: string): Promise<void> {
    const group = await this.authorize(id);
    const { fields } = group.template;
    if (fields.image === image && failureOf(group))
      await this.groups.rollOut(id, fields, undefined);
    else await this.groups.update(id, { image });
  }

  async progress(id: string, image: string): Promise<Progress> {
    const group = await this.db.unscoped(ScalingGroup).findOneBy({ id });
    if (!group || group.deletedAt) return { is: 'failed', says: 'The group has been deleted.' };
    const { template, readyCount, outdatedCount, statusReason } = group;
    if (template.fields.image !== image) {
      return { is: 'failed', says: `The group has since been given ${template.fields.image}.` };
    }
    const failure = failureOf(group);
    if (failure) return { is: 'failed', says: `A member from the new image failed. ${failure}` };
    if (!isSteady(group))
      return { is: 'moving', says: statusReason ?? 'The rollout is beginning.' };
    if (outdatedCount > 0) {
      return { is: 'failed', says: `Protected members that keep the old image: ${outdatedCount}.` };
    }
    if (readyCount === 0) {
      return { is: 'succeeded', says: `The group has no members, so ${image} is set but untried.` };
    }
    return isProven(group)
      ? { is: 'succeeded', says: `Members that run ${image} and are ready: all ${readyCount}.` }
      : { is: 'moving', says: 'Its members must stay ready for min_ready_seconds.' };
  }
}

const isProven = ({ template, provenTemplate }: ScalingGroup) => provenTemplate?.id === template.id;

/** A group that has never worked has nothing to fall back on, so it does not halt. */
const failureOf = (group: ScalingGroup) =>
  group.haltReason ?? (group.failureCount > 0 && !isProven(group) ? group.lastFailure : null);
