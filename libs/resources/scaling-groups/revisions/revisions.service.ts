import { Injectable } from '@nestjs/common';
import { ApiError, quote } from '#platform';
import type { ExpectedVersion, Page, PageQuery } from '#platform';
import { Quotas } from '#resources/identity';
import { GroupAccount } from '../bindings/group-account.js';
import { assertBounds } from '../groups/group-bounds.js';
import { GroupChanges } from '../groups/group-changes.js';
import { activeTemplate, mayLaunch } from '../groups/group.entity.js';
import { GroupsService } from '../groups/groups.service.js';
import { RolloutsService } from '../templates/rollouts.service.js';
import { nameOfVariable } from '../templates/template.js';
import type { EditEnvDto } from '../templates/template.dto.js';
import type { Revision } from './revision.entity.js';
import { Revisions } from './revisions.js';

/** The everyday changes to what a group runs. */
@Injectable()
export class RevisionsService {
  constructor(
    private readonly quotas: Quotas,
    private readonly groups: GroupsService,
    private readonly revisions: Revisions,
    private readonly rollouts: RolloutsService,
    private readonly account: GroupAccount,
    private readonly changes: GroupChanges,
  ) {}

  async list(ref: string, query: PageQuery): Promise<Page<Revision>> {
    return this.revisions.page(await this.groups.get(ref), query);
  }

  async rollBack(ref: string, number: number | undefined, expected: ExpectedVersion) {
    const group = await this.lock(ref, expected);
    const revision = await this.revisions.toRollBackTo(group, number);
    const { template } = revision;
    assertBounds({ min: group.minInstances, max: group.maxInstances }, template.fields);
    await this.rollouts.rollBack(group, revision);
    const details = { revision: template.number, image: template.fields.image };
    return this.changes.submit('roll_back', group, details);
  }

  async restart(ref: string, expected: ExpectedVersion) {
    const group = await this.lock(ref, expected);
    if (!mayLaunch(group)) {
      const message = `The scaling group ${quote(group.name)} has nothing to restart until its release command has succeeded.`;
      throw new ApiError('CONFLICT', message);
    }
    await this.rollouts.restart(group, activeTemplate(group));
    return this.changes.submit('restart', group);
  }

  async editEnv(ref: string, request: EditEnvDto, expected: ExpectedVersion) {
    const group = await this.lock(ref, expected);
    await this.rollouts.editEnv(group, request);
    const details = { set: request.set.map(nameOfVariable), unset: request.unset };
    return this.changes.submit('update', group, { fields: ['env'], ...details });
  }

  async rotateKeys(ref: string, expected: ExpectedVersion) {
    const group = await this.lock(ref, expected);
    if (await this.account.rotateKeys(group)) return this.changes.submit('rotate_keys', group);
    const message = `The scaling group ${quote(group.name)} has no keys, since it uses no queue or bucket.`;
    throw new ApiError('CONFLICT', message);
  }

  private async lock(ref: string, expected: ExpectedVersion) {
    await this.quotas.lock();
    return this.groups.lockForChange(ref, expected);
  }
}
