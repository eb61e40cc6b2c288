import { Injectable } from '@nestjs/common';
import { INGRESS_KIND } from '#drivers';
import { Ledger, workKind } from '#reconcile';
import { KnownHosts, workOn } from '#resources/hosts';
import { IngressesStore } from './ingresses.store.js';
import type { DomainAtIngress } from './ingresses.store.js';

/** The resource of this work is a host. */
export const INGRESS = workKind(INGRESS_KIND, 'network', { mayGiveUp: false });

export interface HostReport {
  host: { id: string; name: string };
  /** Undefined if the host has never had an ingress. */
  ingress?: DomainAtIngress;
}

/** The ingresses of the hosts that answer. A host that returns is brought up to date by the leader. */
@Injectable()
export class Ingresses {
  constructor(
    private readonly ledger: Ledger,
    private readonly known: KnownHosts,
    private readonly store: IngressesStore,
  ) {}

  get hosts() {
    return this.known.available.filter(({ scheduling }) => scheduling !== 'removing');
  }

  async reportsOn(host: string, position?: number): Promise<HostReport[]> {
    const ingresses = await this.store.about(host, position);
    return this.hosts.map((it) => ({
      host: it,
      ingress: ingresses.find(({ hostId }) => hostId === it.id),
    }));
  }

  /** The authority may come to any host. One whose ingress has failed does not hold up the others. */
  async answerChallengesFor(host: string): Promise<boolean> {
    const working = (await this.reportsOn(host)).filter(({ ingress }) => !ingress?.error);
    const answers = ({ ingress }: HostReport) => ingress?.answersChallenges && ingress.certificate;
    return working.length > 0 && working.every(answers);
  }

  async requestAll(): Promise<void> {
    await this.ledger.requestAll(this.hosts.flatMap((host) => workOn(host, INGRESS)));
  }

  /** Requests the first run of a host's ingress, unless that has been done. */
  async introduce(id: string): Promise<void> {
    if (await this.store.tryInsert(id)) await this.ledger.requestAll(workOn({ id }, INGRESS));
  }

  /** Asks these hosts to read the rows again. Many domains may do so at once. */
  async remind(reports: HostReport[]): Promise<void> {
    for (const { host, ingress } of reports) if (!ingress) await this.introduce(host.id);
    await this.ledger.remind(
      INGRESS,
      reports.map(({ host }) => host.id),
    );
  }
}
