import { Injectable } from '@nestjs/common';
import { ApiError, Database, ERROR_STATUS } from '#platform';
import { CloudFunction } from '#resources/functions';
import { SecurityGroup } from '#resources/security-groups';
import { Subnet } from '#resources/vpcs';
import type { Fields } from '../file/entry.js';
import type { KindName, Referable } from '../file/kinds.js';
import type { ResourceClient } from './clients/client.js';
import { ComputeClients } from './clients/compute-clients.js';
import { MessagingClients } from './clients/messaging-clients.js';
import { NetworkClients } from './clients/network-clients.js';
import { StorageClients } from './clients/storage-clients.js';

export function unlessMissing(error: unknown): undefined {
  if (error instanceof ApiError && ERROR_STATUS[error.type] === 404) return undefined;
  throw error;
}

/** Lets a stack do what the routes of each kind do. It checks no route's permission. */
@Injectable()
export class ResourceClients {
  readonly of: Record<KindName, ResourceClient>;

  constructor(
    private readonly db: Database,
    network: NetworkClients,
    storage: StorageClients,
    messaging: MessagingClients,
    compute: ComputeClients,
  ) {
    this.of = { ...network.of, ...storage.of, ...messaging.of, ...compute.of };
  }

  async find({ kind, name }: { kind: KindName; name: string }): Promise<Fields | undefined> {
    return (await this.of[kind].get(name).catch(unlessMissing)) as Fields | undefined;
  }

  async idOf({ kind, name }: { kind: Referable; name: string }): Promise<unknown> {
    if (kind === 'Subnet') return (await this.db.owned(Subnet, kind).lookUp(name))?.id;
    if (kind === 'Function') return (await this.db.owned(CloudFunction, kind).lookUp(name))?.id;
    if (kind === 'SecurityGroup')
      return (await this.db.owned(SecurityGroup, kind).lookUp(name))?.id;
    return (await this.find({ kind, name }))?.id;
  }
}
