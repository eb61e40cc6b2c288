import { Injectable } from '@nestjs/common';
import { ApiError, ERROR_STATUS, FunctionTargets } from '#platform';
import { SecurityGroupsService } from '#resources/security-groups';
import { VpcsService } from '#resources/vpcs';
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
    private readonly vpcs: VpcsService,
    private readonly securityGroups: SecurityGroupsService,
    private readonly functions: FunctionTargets,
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
    if (kind === 'Subnet') return this.vpcs.subnetIdOf(name);
    if (kind === 'Function') return this.functions.idOf(name);
    if (kind === 'SecurityGroup') return this.securityGroups.idOf(name);
    return (await this.find({ kind, name }))?.id;
  }
}
