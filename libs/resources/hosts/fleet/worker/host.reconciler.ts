import { Injectable } from '@nestjs/common';
import type { OnApplicationBootstrap } from '@nestjs/common';
import { IsNull } from 'typeorm';
import { Database, MINUTE_MS, onHost } from '#platform';
import { done, gone, Ledger, Reconciler, workKinds } from '#reconcile';
import type { Outcome, Run, Setback } from '#reconcile';
import { RELAY } from '../../relay/api-address.entity.js';
import { HostLoadsStore } from '../../scheduler/host-loads.store.js';
import { HOST, Host, workOn } from '../host.entity.js';
import { HostsService } from '../hosts.service.js';
import { KnownHosts } from '../known-hosts.js';
import { HostSurvey } from './host-survey.js';
import { peersOf } from './swarm-rules.js';

const SURVEY_EVERY_MS = MINUTE_MS;

const hostTasks = () => workKinds.filter(({ isOnEveryHost }) => isOnEveryHost);

/** Records a host's capacity and routes, and maintains its firewall. */
@Injectable()
export class HostReconciler extends Reconciler implements OnApplicationBootstrap {
  readonly kind = HOST;

  constructor(
    private readonly db: Database,
    private readonly ledger: Ledger,
    private readonly hosts: HostsService,
    private readonly known: KnownHosts,
    private readonly loads: HostLoadsStore,
    private readonly survey: HostSurvey,
  ) {
    super();
  }

  /** This worker's settings may call for other firewall rules. */
  async onApplicationBootstrap(): Promise<void> {
    const { all } = this.known;
    await this.ledger.requestAll(all.flatMap((host) => workOn(host, HOST, ...hostTasks())));
  }

  async reconcile(run: Run): Promise<Outcome> {
    const hosts = await this.hosts.all();
    const host = hosts.find(({ id }) => id === run.id);
    if (!host) return gone();
    await run.write(() => this.loads.recount(host.id));
    if (host.scheduling === 'removing') return done();
    // Until the host is admitted, it may be in someone else's Swarm, which these rules would break.
    const peers = (host.nodeId ?? host.peers) ? peersOf(host, hosts) : undefined;
    await onHost(host.id, () => this.survey.perform(run, host, hosts, peers));
    // Nothing has requested this work yet for a host that was added while the workers ran.
    if (host.status !== 'ready' && host.url) {
      await run.write(() => this.ledger.requestAll(workOn(host, RELAY, ...hostTasks())));
    }
    return done(SURVEY_EVERY_MS);
  }

  /** The leader records a more exact reason for a host that is not answering, and that reason stays. */
  override async explain(id: string, { reason }: Setback): Promise<void> {
    const fields = { status: 'unavailable', statusReason: reason } as const;
    await this.db.unscoped(Host).update({ id, silentSince: IsNull() }, fields);
  }
}
