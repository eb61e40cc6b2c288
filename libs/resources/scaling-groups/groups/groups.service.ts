import { Injectable } from '@nestjs/common';
import { IsNull } from 'typeorm';
import {
  addWarning,
  assertPermitted,
  assertVersion,
  beingDeleted,
  changedFields,
  Database,
  Handles,
  invalidField,
  partOf,
} from '#platform';
import type { ExpectedVersion, Page, PageQuery } from '#platform';
import type { Change } from '#reconcile';
import { grantableOf, Quotas } from '#resources/identity';
import { DNS_NAMES_IN } from '#resources/instances';
import { DeletionGuard, deletionOf, forcedDeletionOf } from '#resources/model';
import { GroupScaler } from '../decisions/group-scaler.js';
import { JobsService } from '../jobs/jobs.service.js';
import { RolloutsService, warnOfDroppedVariables } from '../templates/rollouts.service.js';
import { TemplateDto } from '../templates/template.dto.js';
import { assertBounds, assertWithinQuota } from './group-bounds.js';
import { GroupChanges } from './group-changes.js';
import { PacingDto } from './group.dto.js';
import type { UpdateScalingGroupDto } from './group.dto.js';
import { ScalingGroup } from './group.entity.js';

/** The settings whose old and new values events show. The rest of a template may be private. */
const auditedSettingsOf = (group: ScalingGroup) => ({
  ...group.pacing,
  min_instances: group.minInstances,
  max_instances: group.maxInstances,
  desired_count: group.desiredCount,
  image: group.template.fields.image,
  instance_type: group.template.fields.instance_type,
  template_version: group.template.number,
});

@Injectable()
export class GroupsService {
  constructor(
    private readonly db: Database,
    private readonly guard: DeletionGuard,
    private readonly quotas: Quotas,
    private readonly rollouts: RolloutsService,
    private readonly scaler: GroupScaler,
    private readonly jobs: JobsService,
    private readonly changes: GroupChanges,
  ) {}

  private get groups() {
    return this.db.owned(ScalingGroup, 'scaling group');
  }

  list(query: PageQuery): Promise<Page<ScalingGroup>> {
    return this.groups.page(query);
  }

  @Handles(grantableOf('asg'))
  get(ref: string): Promise<ScalingGroup> {
    return this.groups.get(ref);
  }

  async update(ref: string, request: UpdateScalingGroupDto, expected?: ExpectedVersion) {
    const tenant = await this.quotas.lock();
    const group = await this.lockForChange(ref, expected);
    const before = auditedSettingsOf(group);
    const { min_instances: min = group.minInstances } = request;
    const { max_instances: max = group.maxInstances, desired_count: count } = request;
    if (max > group.maxInstances) assertWithinQuota(max, tenant);

    await this.groups.update(group, { pacing: { ...group.pacing, ...partOf(PacingDto, request) } });
    warnOfDroppedVariables(group.template, request.env);
    await this.rollouts.edit(group, partOf(TemplateDto, request));
    assertBounds({ min, max, count }, { ...request, volumes: group.template.fields.volumes });
    if (request.min_instances !== undefined || request.max_instances !== undefined) {
      await this.groups.update(group, { hasOwnBounds: true });
    }
    await this.scaler.applyBounds(group, min, max, count);
    const changes = changedFields(before, auditedSettingsOf(group));
    return this.changes.submit('update', group, { fields: Object.keys(request), changes });
  }

  async scale(ref: string, replicas: number, expected: ExpectedVersion) {
    const tenant = await this.quotas.lock();
    const group = await this.lockForChange(ref, expected);
    const before = auditedSettingsOf(group);
    const { minInstances: min, maxInstances, hasOwnBounds } = group;
    const max = hasOwnBounds ? maxInstances : Math.max(maxInstances, replicas);
    if (replicas < min || replicas > max) {
      const fault = `must be within its group's bounds, from ${min} to ${max}, not ${replicas}`;
      throw invalidField('replicas', fault);
    }
    if (max > maxInstances) assertWithinQuota(max, tenant);
    assertBounds({ min, max }, group.template.fields);
    await this.scaler.applyBounds(group, min, max, replicas);
    const changes = changedFields(before, auditedSettingsOf(group));
    return this.changes.submit('update', group, { fields: ['desired_count'], changes });
  }

  async rollOut(ref: string, request: TemplateDto, expected: ExpectedVersion) {
    await this.quotas.lock();
    const group = await this.lockForChange(ref, expected);
    const before = auditedSettingsOf(group);
    assertBounds({ min: group.minInstances, max: group.maxInstances }, request);
    await this.rollouts.replace(group, request);
    const changes = changedFields(before, auditedSettingsOf(group));
    return this.changes.submit('roll_out', group, { image: request.image, changes });
  }

  /** Sets an autoscaler's bounds on a locked group. As in Kubernetes, they may exceed the quota. */
  async setBounds(group: ScalingGroup, min: number, max: number): Promise<void> {
    assertBounds({ min, max }, group.template.fields);
    const quota = (await this.quotas.lock()).maxInstances;
    if (max > quota)
      addWarning(`This tenant's quota of ${quota} instances stops it short of ${max}.`);
    await this.groups.update(group, { hasOwnBounds: true });
    await this.scaler.applyBounds(group, min, max);
  }

  /** Locks the group and raises its version, which voids any scaling decision in progress. */
  async lockForChange(ref: string, expected?: ExpectedVersion): Promise<ScalingGroup> {
    const group = await this.groups.lock(ref);
    assertVersion(group, expected);
    if (!group.deletedAt) return this.groups.update(group, { version: group.version + 1 });
    throw beingDeleted('scaling group', group.name);
  }

  async delete(ref: string, expected?: ExpectedVersion): Promise<Change<ScalingGroup>> {
    const group = await this.groups.lock(ref);
    assertVersion(group, expected);
    await this.guard.assertUnused('scaling group', group);
    await this.groups.update(group, { ...deletionOf(group), version: group.version + 1 });
    await this.jobs.cancelAllOf(group);
    return this.changes.submit('delete', group);
  }

  @Handles(DNS_NAMES_IN)
  async dnsNamesIn(vpcId: string): Promise<(string | null)[]> {
    return (await this.groups.find({ vpcId, deletedAt: IsNull() })).map((it) => it.dnsName);
  }

  @Handles(forcedDeletionOf('scaling group'))
  async deleteByForce(id: string): Promise<void> {
    assertPermitted('asg:delete');
    await this.delete(id);
  }
}
