import { Injectable } from '@nestjs/common';
import { databaseNow } from '#platform';
import type { Run } from '#reconcile';
import { KnownHosts } from '#resources/hosts';
import type { HostAvailability } from '#resources/hosts';
import { Addresses } from '#resources/vpcs';
import { Credentials } from '../../connections/credentials.js';
import { Datastore } from '../../datastore.entity.js';
import type { ReplicaSetRows } from '../../worker/backend.js';
import { hostIdOf } from '../host-id.js';
import type { SetContext } from './set-context.js';
import { LagRecorder } from './watch/lag-recorder.js';

@Injectable()
export class SetContextLoader {
  constructor(
    private readonly credentials: Credentials,
    private readonly addresses: Addresses,
    private readonly hosts: KnownHosts,
    private readonly lag: LagRecorder,
  ) {}

  async load({ set, members }: ReplicaSetRows, primary: Datastore, run: Run): Promise<SetContext> {
    if (!set.vpcId) throw new Error(`${set.id} is in the dedicated tier, and has no VPC`);
    const startedMs = databaseNow().getTime();
    const hosts = new Map<string, HostAvailability>();
    for (const hostId of new Set([set, ...members].map(hostIdOf))) {
      hosts.set(hostId, await this.hosts.availabilityOf(hostId));
    }
    if (members.length > 1) set.lagSamples = await this.lag.samplesOf(set);
    return {
      run,
      set,
      primary,
      startedMs,
      hosts,
      members: members.filter(({ deletedAt }) => !deletedAt),
      deletedReplicas: members.filter((member) => member.deletedAt && member !== primary),
      logins: await this.credentials.open(set),
      network: await this.addresses.networkOf(set.vpcId),
    };
  }
}
