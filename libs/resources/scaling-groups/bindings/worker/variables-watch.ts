import { Injectable } from '@nestjs/common';
import { ApiError, Database, log } from '#platform';
import type { Run } from '#reconcile';
import { Quotas } from '#resources/identity';
import { activeTemplate, ScalingGroup } from '../../groups/group.entity.js';
import { JobsStore } from '../../jobs/jobs.store.js';
import type { Member } from '../../members/member.entity.js';
import { Bindings } from '../bindings.js';
import { GroupAccount, mayHaveAccount } from '../group-account.js';

/** Keeps a group's keys working, and finds the members whose credentials or secrets have changed. */
@Injectable()
export class VariablesWatch {
  constructor(
    private readonly db: Database,
    private readonly quotas: Quotas,
    private readonly bindings: Bindings,
    private readonly account: GroupAccount,
    private readonly jobs: JobsStore,
  ) {}

  /** Resolves to the ids of the members that must be replaced to get the present values. */
  async check(group: ScalingGroup, members: Member[], run: Run): Promise<Set<string>> {
    if (group.deletedAt) return new Set();
    if (mayHaveAccount(group)) {
      group.sealedKeys = await run.write(() => this.syncAccount(group.id, members));
    }
    const { id: templateId } = activeTemplate(group);
    const digest = await this.digestOf(group);
    const isOld = (member: Member) =>
      digest !== undefined && member.templateId === templateId && member.variablesDigest !== digest;
    return new Set(members.filter(isOld).map(({ id }) => id));
  }

  /** The group is read again under its lock, since a request may have given it new keys. */
  private async syncAccount(id: string, members: Member[]): Promise<Buffer | null> {
    await this.quotas.lock();
    const group = await this.db.owned(ScalingGroup, 'scaling group').lock(id);
    const { id: templateId } = activeTemplate(group);
    const digest = await this.digestOf(group);
    const isCurrent = (it: Member) => it.templateId === templateId && it.variablesDigest === digest;
    await this.account.sync(
      group,
      !members.every(isCurrent) || (await this.jobs.hasUnfinished(id)),
    );
    return group.sealedKeys;
  }

  /** Undefined while a bound resource cannot be read. A launch then fails, and says why. */
  private async digestOf(group: ScalingGroup): Promise<string | null | undefined> {
    try {
      return (await this.bindings.variablesOf(group, activeTemplate(group))).digest;
    } catch (err) {
      if (!(err instanceof ApiError)) throw err;
      log.debug({ err, group_id: group.id }, "a group's bindings cannot be read");
      return undefined;
    }
  }
}
