import { Injectable } from '@nestjs/common';
import { addWarning, invalidField, quote } from '#platform';
import type { Hook } from '#platform';
import { DatastoresStore } from '../datastores.store.js';
import type { Kind } from '../replica-set.entity.js';
import type { PrivateConnection } from './connection-strings.js';
import { LentLoginsStore } from './lent-logins.store.js';
import { Connections } from './connections.js';

/** Called in the transaction that gives these databases or caches another login. */
export const LOGIN_CHANGED: Hook<[datastoreIds: string[]]> = { name: 'login changed' };

export const PERMISSION_TO_CONNECT = { database: 'db:update', cache: 'cache:update' };

/** Lends the logins of databases and caches to the resources that are bound to them. */
@Injectable()
export class DatastoreLogins {
  constructor(
    private readonly datastores: DatastoresStore,
    private readonly connections: Connections,
    private readonly lent: LentLoginsStore,
  ) {}

  /** Refuses one that cannot be reached from `vpcId`. It stays locked against deletion. */
  async lockForBinding(kind: Kind, ref: string, vpcId: string) {
    const { datastore, set } = await this.datastores.lockActive(kind, ref);
    if (set.vpcId && set.vpcId !== vpcId) {
      throw invalidField(
        'uses',
        `names the ${kind} ${quote(datastore.name)}, which is in another VPC`,
      );
    }
    if (set.tier === 'shared') {
      addWarning(
        `The ${kind} ${quote(datastore.name)} is on a shared server. Members reach that only if an operator allows it in CLOUDYARD_VPC_EGRESS_ALLOW.`,
      );
    }
    return datastore;
  }

  /** Undefined while a shared server has yet to take it. */
  async connectionOf(kind: Kind, id: string): Promise<PrivateConnection | undefined> {
    return this.connections.insideVpc(await this.datastores.holderOfAddress(kind, id));
  }

  /** The present login works until the borrower is gone. Call this before reading that login. */
  async lend(kind: Kind, id: string, borrowerId: string): Promise<void> {
    const { datastore } = await this.datastores.holderOfAddress(kind, id);
    await this.lent.add((await this.datastores.lock(kind, datastore.id)).set, borrowerId);
  }
}
