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
import { RulesetBuilder } from '#resources/security-groups';
import { Additions } from '../../additions/additions.js';
import { SetCertificates } from './set-certificates.js';
import { socketsOf } from './set-context.js';

@Injectable()
export class SetContextLoader {
  constructor(
    private readonly credentials: Credentials,
    private readonly addresses: Addresses,
    private readonly hosts: KnownHosts,
    private readonly lag: LagRecorder,
    private readonly certificates: SetCertificates,
    private readonly additions: Additions,
    private readonly rulesets: RulesetBuilder,
  ) {}

  async load({ set, members }: ReplicaSetRows, primary: Datastore, run: Run): Promise<SetContext> {
    if (!set.vpcId) throw new Error(`${set.id} is in the dedicated tier, and has no VPC`);
    const startedMs = databaseNow().getTime();
    const hosts = new Map<string, HostAvailability>();
    for (const hostId of new Set([set, ...members].map(hostIdOf))) {
      hosts.set(hostId, await this.hosts.availabilityOf(hostId));
    }
    if (members.length > 1) set.lagSamples = await this.lag.samplesOf(set);
    const network = await this.addresses.networkOf(set.vpcId);
    const ownAddresses = socketsOf({ set, members }).flatMap(({ privateIp }) => privateIp ?? []);
    return {
      run,
      set,
      primary,
      startedMs,
      hosts,
      members: members.filter(({ deletedAt }) => !deletedAt),
      deletedReplicas: members.filter((member) => member.deletedAt && member !== primary),
      logins: await this.credentials.open(set),
      roles: await this.additions.loginsOf(set),
      tls: await this.certificates.ensure(run, { set, members }),
      network,
      rules: set.groupIds ? await this.rulesets.forParts(set.id, network, ownAddresses) : undefined,
    };
  }
}
