import { Injectable } from '@nestjs/common';
import type { ServerTls } from '#drivers';
import { databaseNow, DAY_MS } from '#platform';
import type { Run } from '#reconcile';
import { Authority } from '#resources/certificates';
import { KnownHosts } from '#resources/hosts';
import { Credentials } from '../../connections/credentials.js';
import type { SetCertificate } from '../../replica-set.entity.js';
import type { ReplicaSetRows } from '../../worker/backend.js';
import { ReplicaSetStore } from '../../worker/replica-set.store.js';
import { hostIdOf } from '../host-id.js';
import { socketsOf } from './set-context.js';

/** So a database serves on for eleven months without a worker. */
const LIFETIME_MS = 365 * DAY_MS;
const RENEW_AFTER_MS = 30 * DAY_MS;
const SEALED_AS = 'key of the certificate';
/** Where `port-forward` listens. */
const LOOPBACK = ['localhost', '127.0.0.1'];

/** One certificate serves a whole set, because its proxy passes TLS on to whichever server is the primary. */
@Injectable()
export class SetCertificates {
  constructor(
    private readonly authority: Authority,
    private readonly credentials: Credentials,
    private readonly hosts: KnownHosts,
    private readonly replicaSets: ReplicaSetStore,
  ) {}

  /** Issues a new one if the set's is due for renewal, or lacks a name. Undefined for a set without TLS. */
  async ensure(run: Run, rows: ReplicaSetRows): Promise<ServerTls | undefined> {
    const { set } = rows;
    if (!set.hasTls) return undefined;
    const hosts = this.namesOf(rows);
    const { certificate: current } = set;
    const isGood =
      current &&
      current.renewAtMs > databaseNow().getTime() &&
      hosts.every((it) => current.hosts.includes(it));
    const { chain, sealedKey } = isGood ? current : await this.issue(run, rows, hosts);
    return {
      certificate: chain,
      key: await this.credentials.openText(set, sealedKey, SEALED_AS),
      authority: await this.authority.certificate(),
      isRequired: set.requiresTls,
    };
  }

  private async issue(run: Run, { set }: ReplicaSetRows, hosts: string[]): Promise<SetCertificate> {
    const { chain, key } = await this.authority.issue(hosts, LIFETIME_MS);
    const sealedKey = await this.credentials.sealText(set, key, SEALED_AS);
    const certificate = {
      chain,
      sealedKey,
      hosts,
      renewAtMs: databaseNow().getTime() + RENEW_AFTER_MS,
    };
    await this.replicaSets.updateSet(run, set, { certificate });
    return certificate;
  }

  /** All by which a client or another member can reach the set. */
  private namesOf(rows: ReplicaSetRows): string[] {
    const { set, members } = rows;
    const publicHosts = [set, ...members].map((part) => {
      const publishing = this.hosts.publishing(hostIdOf(part));
      return publishing.hostOf(publishing.address);
    });
    const known = socketsOf(rows).flatMap(({ host, privateIp }) =>
      [host ?? [], privateIp ?? []].flat(),
    );
    return [...new Set([...LOOPBACK, ...publicHosts, ...known, set.dnsName ?? []].flat())];
  }
}
