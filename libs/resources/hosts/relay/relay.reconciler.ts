import { Injectable } from '@nestjs/common';
import { Relay } from '#drivers';
import { MINUTE_MS, onHost, SECOND_MS } from '#platform';
import { again, done, gone, Reconciler } from '#reconcile';
import type { Outcome, Run } from '#reconcile';
import { isMember } from '../fleet/host.entity.js';
import { HostsService } from '../fleet/hosts.service.js';
import { RELAY } from './api-address.entity.js';
import { ApiAddresses } from './api-addresses.js';

const RECHECK_MS = 5 * MINUTE_MS;

/** Keeps a host's relay running, and forwarding to the api processes that have announced themselves. */
@Injectable()
export class RelayReconciler extends Reconciler {
  readonly kind = RELAY;

  constructor(
    private readonly addresses: ApiAddresses,
    private readonly hosts: HostsService,
    private readonly relay: Relay,
  ) {
    super();
  }

  async reconcile({ id }: Run): Promise<Outcome> {
    const hosts = await this.hosts.all();
    const host = hosts.find((it) => it.id === id);
    if (!host) return gone();
    // A host's relay is requested when the host joins.
    if ((!host.nodeId && !isMember(host, hosts)) || host.scheduling === 'removing') return done();
    // A firewall that comes to cover another api requests this work.
    const addresses = await this.addresses.usableFrom(host);
    const isRunning = await onHost(id, () =>
      this.relay.ensure({ kind: RELAY.name, id }, addresses),
    );
    return isRunning ? done(RECHECK_MS) : again(SECOND_MS, 'The relay to the API is starting.');
  }
}
