import { isDeepStrictEqual } from 'node:util';
import { Injectable } from '@nestjs/common';
import { Database, DataKeys } from '#platform';
import { AccountKeys, ServiceAccountsService } from '#resources/identity';
import type { Grant, ServiceAccount } from '#resources/identity';
import { ScalingGroup } from '../groups/group.entity.js';
import { grantsOf } from './binding-rules.js';
import type { GroupKeys } from './binding-rules.js';

const KEYS_PLACE = 'keys';

const distinct = (grants: Grant[]) =>
  grants.filter((grant, at) => grants.findIndex((it) => isDeepStrictEqual(it, grant)) === at);

const neededGrantsOf = ({ template, provenTemplate }: ScalingGroup) => [
  ...grantsOf(template.fields.uses),
  ...grantsOf(provenTemplate?.fields.uses),
];

export const mayHaveAccount = (group: ScalingGroup): boolean =>
  group.sealedKeys !== null || neededGrantsOf(group).length > 0;

/** The service account through which a group's members reach the queues and buckets that it uses. */
@Injectable()
export class GroupAccount {
  constructor(
    private readonly db: Database,
    private readonly dataKeys: DataKeys,
    private readonly accounts: ServiceAccountsService,
    private readonly keys: AccountKeys,
  ) {}

  private get groups() {
    return this.db.owned(ScalingGroup, 'scaling group');
  }

  async keysOf(group: ScalingGroup): Promise<GroupKeys | undefined> {
    if (!group.sealedKeys) return undefined;
    return (await this.dataKeys.of(group)).open(group.sealedKeys, KEYS_PLACE) as GroupKeys;
  }

  /**
   * Gives a locked group's account the grants that its templates need, and keys that work.
   * @param hasOldHolders members or jobs may still run with earlier keys or grants, so those stay.
   */
  async sync(group: ScalingGroup, hasOldHolders: boolean): Promise<void> {
    const [found] = await this.accounts.ownedBy(group.id);
    const kept = hasOldHolders ? (found?.grants ?? []) : [];
    const grants = distinct([...kept, ...neededGrantsOf(group)]);
    if (grants.length === 0) {
      if (found) await this.accounts.remove(found);
      if (group.sealedKeys) await this.groups.update(group, { sealedKeys: null });
      return;
    }

    const name = `${group.name} (group ${group.id.slice(0, 8)})`;
    const account = found ?? (await this.accounts.insert({ name, grants }, group.id));
    if (!isDeepStrictEqual(account.grants, grants)) await this.accounts.setGrants(account, grants);
    const living = await this.keys.idsOf(account);
    const current = await this.keysOf(group);
    if (!current?.ids.every((id) => living.includes(id))) return this.issueKeys(group, account);
    if (hasOldHolders) return;
    for (const id of living.filter((it) => !current.ids.includes(it))) {
      await this.keys.revoke(account, id);
    }
  }

  /**
   * The keys that a locked group's members have now work on until those members have gone. False if
   * the group needs no keys.
   */
  async rotateKeys(group: ScalingGroup): Promise<boolean> {
    const [account] = await this.accounts.ownedBy(group.id);
    await (account ? this.issueKeys(group, account) : this.sync(group, true));
    return Boolean(group.sealedKeys);
  }

  private async issueKeys(group: ScalingGroup, account: ServiceAccount): Promise<void> {
    const api = await this.keys.issue(account, { type: 'api' });
    const access = await this.keys.issue(account, { type: 'access' });
    const keys: GroupKeys = {
      ids: [api.row.id, access.row.id],
      apiKey: api.secret,
      accessKeyId: String(access.row.accessKeyId),
      secretAccessKey: access.secret,
    };
    const sealedKeys = (await this.dataKeys.of(group)).seal(keys, KEYS_PLACE);
    await this.groups.update(group, { sealedKeys });
  }
}
