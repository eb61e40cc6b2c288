import { Injectable } from '@nestjs/common';
import { Ingress } from '#drivers';
import { onHost, SECOND_MS } from '#platform';
import { LeaderTask, Ledger, Polls } from '#reconcile';
import type { Term } from '#reconcile';
import { HostNamesStore } from '../../host-names/host-names.store.js';
import type { HostIngress } from '../host-ingress.entity.js';
import { INGRESS, Ingresses } from './ingresses.js';
import { IngressesStore } from './ingresses.store.js';
import { SurroundingsReader } from './surroundings.js';

/**
 * Marks a host's ingress as due when it is missing or does not answer, or when a balancer or a host
 * has changed. An installation without domains only asks whether it has any.
 */
@Injectable()
export class IngressWatchTask extends LeaderTask {
  readonly everyMs = 1.5 * SECOND_MS;
  private readonly polls = new Polls('an ingress');

  constructor(
    private readonly ledger: Ledger,
    private readonly names: HostNamesStore,
    private readonly store: IngressesStore,
    private readonly ingresses: Ingresses,
    private readonly surroundings: SurroundingsReader,
    private readonly ingress: Ingress,
  ) {
    super();
  }

  async perform(term: Term): Promise<void> {
    if (!(await this.names.pollAny())) return;
    const recorded = await this.store.poll();
    for (const { id } of this.ingresses.hosts.filter((it) => !this.polls.isUnderWay(it.id))) {
      const ingress = recorded.find(({ hostId }) => hostId === id);
      // One that has failed is being retried already.
      if (ingress?.error) continue;
      this.polls.start([id], term, async () => {
        if (!ingress) await term.write(() => this.ingresses.introduce(id));
        else if (!(await this.isCurrent(ingress)))
          await this.ledger.nudge(INGRESS.name, [id], true);
      });
    }
  }

  private async isCurrent(ingress: Pick<HostIngress, 'hostId' | 'version' | 'surroundings'>) {
    const { hostId: id, version, surroundings } = ingress;
    if (surroundings !== (await this.surroundings.of(id)).digest) return false;
    return version === (await onHost(id, () => this.ingress.version({ kind: INGRESS.name, id })));
  }
}
