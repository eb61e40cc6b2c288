import { hash } from 'node:crypto';
import { Injectable } from '@nestjs/common';
import { ApiError, assertPermitted, Handles } from '#platform';
import { Ledger } from '#reconcile';
import { DatastoreLogins, LOGIN_CHANGED } from '#resources/datastores';
import { Dependencies } from '#resources/model';
import { BucketsService } from '#resources/objects';
import { QueuesService } from '#resources/queues';
import { SECRET_CHANGED, SecretValues } from '#resources/secrets';
import { GROUP } from '../groups/group.entity.js';
import type { ScalingGroup } from '../groups/group.entity.js';
import { variableNamesOf } from '../templates/template.js';
import type { Template } from '../templates/template.js';
import {
  addressVariablesOf,
  assertBindingsValid,
  connectionVariablesOf,
  grantsOf,
  keyVariablesOf,
  permissionsToBind,
  SDK_VARIABLES,
  targetOf,
} from './binding-rules.js';
import type { BindingDto } from './binding.dto.js';
import { GroupAccount } from './group-account.js';

/** What a member or a job gets from its template's bindings. */
export interface BoundVariables {
  variables: Record<string, string>;
  /** Changes when members must be replaced to get new values. Null if they never must. */
  digest: string | null;
}

/** Gives a template's members the addresses and the credentials of the resources that it `uses`. */
@Injectable()
export class Bindings {
  constructor(
    private readonly ledger: Ledger,
    private readonly logins: DatastoreLogins,
    private readonly queues: QueuesService,
    private readonly buckets: BucketsService,
    private readonly secrets: SecretValues,
    private readonly account: GroupAccount,
    private readonly dependencies: Dependencies,
  ) {}

  /**
   * Checks a new template's bindings, and that the caller holds all that they give. Resolves to
   * them as they are stored: with ids, or with the names that are in a queue's and a bucket's URLs.
   */
  async admit(fields: Template['fields'], vpcId: string): Promise<BindingDto[] | undefined> {
    if (!fields.uses?.length) return undefined;
    assertBindingsValid(fields.uses, variableNamesOf(fields));
    for (const permission of permissionsToBind(fields.uses)) assertPermitted(permission);
    const admitted: BindingDto[] = [];
    for (const binding of fields.uses) {
      const { kind, ref } = targetOf(binding);
      const stored =
        kind === 'queue' || kind === 'bucket'
          ? (await this[`${kind}s`].get(ref)).name
          : (await this.logins.lockForBinding(kind, ref, vpcId)).id;
      admitted.push({ ...binding, [kind]: stored });
    }
    return admitted;
  }

  /** As `variablesOf`, for a new instance. Each login then works until that instance is gone. */
  async lend(group: ScalingGroup, template: Template, instanceId: string): Promise<BoundVariables> {
    for (const { kind, ref } of template.fields.uses?.map(targetOf) ?? []) {
      if (kind === 'database' || kind === 'cache') await this.logins.lend(kind, ref, instanceId);
    }
    return this.variablesOf(group, template);
  }

  /** Rejects with an `ApiError` if a bound resource is gone, or has no address yet. */
  async variablesOf(group: ScalingGroup, { id, fields }: Template): Promise<BoundVariables> {
    const wanted: Record<string, string> = {};
    const extra: Record<string, string> = {};
    for (const binding of fields.uses ?? []) {
      const { kind, ref } = targetOf(binding);
      if (kind === 'queue' || kind === 'bucket') {
        Object.assign(wanted, addressVariablesOf(binding, group.tenantId));
        continue;
      }
      const connection = await this.logins.connectionOf(kind, ref);
      if (!connection) throw new ApiError('CONFLICT', `The ${kind} that it uses is not ready yet.`);
      const variables = connectionVariablesOf(binding, connection);
      Object.assign(wanted, variables.wanted);
      Object.assign(extra, variables.extra);
    }
    const keys = grantsOf(fields.uses).length > 0 && (await this.account.keysOf(group));
    if (keys) Object.assign(extra, SDK_VARIABLES, keyVariablesOf(keys));

    const own = variableNamesOf(fields);
    const unset = Object.entries(extra).filter(([name]) => !own.includes(name));
    const variables = { ...Object.fromEntries(unset), ...wanted };
    const versions = fields.roll_on_secret_change ? await this.secrets.versionsOf(id) : {};
    const followed = Object.entries({ ...variables, ...versions }).sort();
    const digest = followed.length > 0 ? hash('sha256', JSON.stringify(followed)) : null;
    return { variables, digest };
  }

  @Handles(SECRET_CHANGED)
  remindUsersOfSecret(secretId: string): Promise<void> {
    return this.remindUsersOf([secretId]);
  }

  /** A crash loses the reminder, and each group then notices the change at its next recheck. */
  @Handles(LOGIN_CHANGED)
  async remindUsersOf(resourceIds: string[]): Promise<void> {
    for (const resourceId of resourceIds) {
      const users = await this.dependencies.dependentsOf(resourceId);
      const groupIds = users.filter(({ type }) => type === 'scaling group').map(({ id }) => id);
      this.ledger.remindAfterCommit(GROUP, groupIds);
    }
  }
}
