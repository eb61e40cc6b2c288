import { Injectable } from '@nestjs/common';
import { Relay } from '#drivers';
import { Database, MINUTE_MS, onHost, SECOND_MS } from '#platform';
import { again, done, gone, Reconciler } from '#reconcile';
import type { Outcome, Run } from '#reconcile';
import { RELAY } from './api-address.entity.js';
import { isMember } from '../fleet/host.entity.js';
import { HostsService } from '../fleet/hosts.service.js';

const RECHECK_MS = 5 * MINUTE_MS;

/** Keeps a host's relay running, and leading to the api processes that have announced themselves. */
@Injectable()
export class RelayReconciler extends Reconciler {
  readonly kind = RELAY;

  constructor(
    private readonly db: Database,
    private readonly hosts: HostsService,
    private readonly relay: Relay,
  ) {
    super();
  }

  async reconcile({ id }: Run): Promise<Outcome> {
    const hosts = await this.hosts.all();
    const host = hosts.find((it) => it.id === id);
    if (!host) return gone();
    // Its joining asks for one.
    if ((!host.nodeId && !isMember(host, hosts)) || host.scheduling === 'removing') return done();
    const apis = await this.db.query<{ address: string }>(
      'SELECT address FROM api_addresses WHERE expires_at > now() ORDER BY address',
    );
    const addresses = apis.map(({ address }) => address);
    const isRunning = await onHost(id, () =>
      this.relay.ensure({ kind: RELAY.name, id }, addresses),
    );
    return isRunning ? done(RECHECK_MS) : again(SECOND_MS, 'The relay to the API is starting.');
  }
}
