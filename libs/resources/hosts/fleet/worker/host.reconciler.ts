import { Injectable } from '@nestjs/common';
import type { OnApplicationBootstrap } from '@nestjs/common';
import { IsNull } from 'typeorm';
import { Engine, Firewall } from '#drivers';
import { Database, MINUTE_MS, onHost } from '#platform';
import { done, gone, Ledger, Reconciler, workKinds } from '#reconcile';
import type { Outcome, Run, Setback } from '#reconcile';
import { RELAY } from '../../relay/api-address.entity.js';
import { HostLoadsStore } from '../../scheduler/host-loads.store.js';
import { HOST, Host, workOn } from '../host.entity.js';
import { HostsService } from '../hosts.service.js';
import { KnownHosts } from '../known-hosts.js';
import { peersOf } from './swarm-rules.js';

const SURVEY_EVERY_MS = MINUTE_MS;

const hostTasks = () => workKinds.filter(({ isOnEveryHost }) => isOnEveryHost);

/** Publishes what a host has, and keeps its firewall in place. */
@Injectable()
export class HostReconciler extends Reconciler implements OnApplicationBootstrap {
  readonly kind = HOST;

  constructor(
    private readonly db: Database,
    private readonly ledger: Ledger,
    private readonly hosts: HostsService,
    private readonly known: KnownHosts,
    private readonly loads: HostLoadsStore,
    private readonly engine: Engine,
    private readonly firewall: Firewall,
  ) {
    super();
  }

  /** This worker's settings may call for other rules. */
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
    // Until it is admitted, it may be in someone else's Swarm, which these rules would break.
    const peers = (host.nodeId ?? host.peers) ? peersOf(host, hosts) : undefined;
    await onHost(host.id, () => this.survey(run, peers));
    // A host that is added while workers run has had none of this asked for.
    if (host.status !== 'ready' && host.url) {
      await run.write(() => this.ledger.requestAll(workOn(host, RELAY, ...hostTasks())));
    }
    return done(SURVEY_EVERY_MS);
  }

  /** Of a host that is silent, the leader has more to say. */
  override async explain(id: string, { reason }: Setback): Promise<void> {
    const fields = { status: 'unavailable', statusReason: reason } as const;
    await this.db.unscoped(Host).update({ id, silentSince: IsNull() }, fields);
  }

  private async survey(run: Run, peers?: string[]): Promise<void> {
    const { id } = run;
    const hosts = () => this.db.unscoped(Host);
    const { cpus, memoryBytes, version: engineVersion } = await this.engine.capacity();
    await run.write(() =>
      hosts().update(id, { cpus, memoryBytes, engineVersion, seenAt: new Date() }),
    );
    const { routes } = await this.firewall.enforce({ id }, peers);
    await run.write(async () => {
      await hosts().update(id, { routes, peers });
      await hosts().update({ id, silentSince: IsNull() }, { status: 'ready', statusReason: null });
    });
  }
}
