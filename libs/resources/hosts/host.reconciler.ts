import { Inject, Injectable } from '@nestjs/common';
import type { OnApplicationBootstrap } from '@nestjs/common';
import { Engine, Firewall } from '#drivers';
import { Database, Health, MINUTE_MS, SETTINGS } from '#platform';
import type { Settings } from '#platform';
import { done, Ledger, Reconciler } from '#reconcile';
import type { Outcome, Run, Setback } from '#reconcile';
import { Host, HOST } from './host.entity.js';
import { HostsService } from './hosts.service.js';

const SURVEY_EVERY_MS = MINUTE_MS;

/** Publishes what a host has, and keeps its firewall in place. */
@Injectable()
export class HostReconciler extends Reconciler implements OnApplicationBootstrap {
  readonly kind = HOST;

  constructor(
    @Inject(SETTINGS) { ROLE }: Settings,
    health: Health,
    private readonly db: Database,
    private readonly ledger: Ledger,
    private readonly hosts: HostsService,
    private readonly engine: Engine,
    private readonly firewall: Firewall,
  ) {
    super();
    // A process that is also an api still serves what needs no container.
    health.add({ name: 'docker', vital: ROLE === 'worker', probe: () => engine.ping() });
  }

  /** This worker's settings may call for other rules. */
  async onApplicationBootstrap(): Promise<void> {
    await this.ledger.request(HOST, await this.hosts.local());
  }

  async reconcile(run: Run): Promise<Outcome> {
    const record = (seen: Partial<Host>) =>
      run.write(() => this.db.unscoped(Host).update(run.id, seen));

    const { cpus, memoryBytes, version } = await this.engine.capacity();
    await record({ cpus, memoryBytes, engineVersion: version, seenAt: new Date() });
    const { routes } = await this.firewall.enforce(run.id);
    await record({ routes, status: 'ready', statusReason: null });
    return done(SURVEY_EVERY_MS);
  }

  override async explain(id: string, { reason }: Setback): Promise<void> {
    await this.db.unscoped(Host).update(id, { status: 'unavailable', statusReason: reason });
  }
}
